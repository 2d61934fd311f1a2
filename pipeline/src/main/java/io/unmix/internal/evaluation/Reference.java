package io.unmix.internal.evaluation;

import io.unmix.diagnostics.Notice;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** Known fractions of some classes at some places on the ground, as a file states them. */
interface Reference {
  /** One for each of its fractions; none if its file does not name them. */
  List<String> names();

  /** The number of its fractions. */
  int size();

  /** Lays it on the grid of any image: a result's maps, or spectra to learn from. */
  Overlay on(ImageValues image, Consumer<Notice> notices) throws IOException;
}
