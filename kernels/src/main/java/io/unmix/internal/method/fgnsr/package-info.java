/** FGNSR, which chooses endmembers by sparse regression with a self dictionary. */
@NullMarked
package io.unmix.internal.method.fgnsr;

import org.jspecify.annotations.NullMarked;
