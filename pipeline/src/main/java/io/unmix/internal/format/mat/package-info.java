/** MATLAB files of versions 5 to 7. */
@NullMarked
package io.unmix.internal.format.mat;

import org.jspecify.annotations.NullMarked;
