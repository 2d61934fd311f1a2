/** Text files as editors and spreadsheets save them. */
@NullMarked
package io.unmix.internal.format.text;

import org.jspecify.annotations.NullMarked;
