package io.unmix.internal.format.array;

import java.io.Serializable;

/** The distance between neighbours along each axis of a stored image, in values. */
public record Strides(long line, long sample, long band) implements Serializable {}
