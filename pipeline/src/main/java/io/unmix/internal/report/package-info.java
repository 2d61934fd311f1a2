/** The self-contained HTML page of a result, and the bounded preview that it is drawn from. */
@NullMarked
package io.unmix.internal.report;

import org.jspecify.annotations.NullMarked;
