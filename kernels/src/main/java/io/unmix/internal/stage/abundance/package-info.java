/** From pixels and endmembers to abundances: each solver's passes, and the budgets. */
@NullMarked
package io.unmix.internal.stage.abundance;

import org.jspecify.annotations.NullMarked;
