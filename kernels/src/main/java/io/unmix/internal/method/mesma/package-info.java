/** Multiple endmember spectral mixture analysis. */
@NullMarked
package io.unmix.internal.method.mesma;

import org.jspecify.annotations.NullMarked;
