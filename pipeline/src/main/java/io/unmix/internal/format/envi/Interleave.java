package io.unmix.internal.format.envi;

import io.unmix.internal.format.array.Strides;
import io.unmix.internal.storage.Location;
import java.util.Optional;
import java.util.stream.Stream;

/** The orders in which a flat file nests its axes. */
enum Interleave {
  BSQ,
  BIL,
  BIP;

  Strides strides(long lines, long samples, long bands) {
    return switch (this) {
      case BSQ -> new Strides(samples, 1, lines * samples);
      case BIL -> new Strides(samples * bands, 1, samples);
      case BIP -> new Strides(samples * bands, bands, 1);
    };
  }

  /** The one that a data file's extension names. */
  static Optional<Interleave> named(Location data) {
    return Stream.of(values())
        .filter(order -> data.name().matches("(?i).*\\." + order + "(\\.gz)?"))
        .findFirst();
  }

  /** The order of an image's axes, as {@code --axes} spells it. */
  static String axes(Strides strides) {
    return strides.band() >= strides.line()
        ? "bands,lines,samples"
        : strides.band() > strides.sample() ? "lines,bands,samples" : "lines,samples,bands";
  }
}
