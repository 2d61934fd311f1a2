/** The commands: they parse options, call the pipeline and print. */
@NullMarked
package io.unmix.cli;

import org.jspecify.annotations.NullMarked;
