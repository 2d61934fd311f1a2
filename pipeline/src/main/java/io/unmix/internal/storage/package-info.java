/** Files behind Hadoop paths, for the driver and the executors alike. */
@NullMarked
package io.unmix.internal.storage;

import org.jspecify.annotations.NullMarked;
