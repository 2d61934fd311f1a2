/** Spectra in delimited text, as programs and spreadsheets save them. */
@NullMarked
package io.unmix.internal.format.csv;

import org.jspecify.annotations.NullMarked;
