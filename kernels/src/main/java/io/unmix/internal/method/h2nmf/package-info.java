/** The H2NMF preselection: a tree grown on a sample, through which every pixel is routed. */
@NullMarked
package io.unmix.internal.method.h2nmf;

import org.jspecify.annotations.NullMarked;
