/**
 * Tables in delimited text and workbooks, as people and programs save them: spectra, pixels,
 * wavelengths and records.
 */
@NullMarked
package io.unmix.internal.format.csv;

import org.jspecify.annotations.NullMarked;
