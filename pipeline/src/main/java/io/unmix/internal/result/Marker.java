package io.unmix.internal.result;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The empty file that is written last, and says that a result or a batch is complete. */
public enum Marker {
  SUCCESS,
  REJECTED;

  /** The names of all markers. */
  public static final List<String> FILES = List.of(SUCCESS.file(), REJECTED.file());

  /** That of a result which was rejected, or was not. */
  public static Marker of(boolean rejected) {
    return rejected ? REJECTED : SUCCESS;
  }

  /** The one whose file is among these. */
  public static Optional<Marker> among(List<String> files) {
    return Stream.of(REJECTED, SUCCESS).filter(marker -> files.contains(marker.file())).findFirst();
  }

  /** The name of its file. */
  public String file() {
    return "_" + name();
  }
}
