/** Images as the stages see them: blocks of calibrated pixels, whatever the file format. */
@NullMarked
package io.unmix.internal.scene;

import org.jspecify.annotations.NullMarked;
