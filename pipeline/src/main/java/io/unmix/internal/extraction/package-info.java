/** Finding a scene's endmembers: preselection on the executors, then the driver's choice. */
@NullMarked
package io.unmix.internal.extraction;

import org.jspecify.annotations.NullMarked;
