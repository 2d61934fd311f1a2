package io.unmix.internal.format.sidecar;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The files in the directory of an image, listed once. */
public record Neighbours(Location file, List<String> names) {
  /** Lists them. An image may be readable where its directory is not. */
  public static Neighbours of(Location file, Consumer<Notice> notices) {
    try {
      return new Neighbours(file, file.parent().list());
    } catch (IOException e) {
      notices.accept(
          Notice.note(
              "unlisted-directory",
              "The directory of "
                  + file.name()
                  + " cannot be listed, so no header, mask or world file beside it is read."));
      return new Neighbours(file, List.of());
    }
  }

  /** The image's name without its extension. */
  public String stem() {
    return file.name().replaceFirst("\\.[^.]*$", "");
  }

  /** The first of some names that is a file here, in its own letter case or else in any. */
  public Optional<Location> find(String... wanted) throws IOException {
    for (String name : wanted) {
      List<String> spellings =
          Collections.binarySearch(names, name) >= 0
              ? List.of(name)
              : names.stream().filter(name::equalsIgnoreCase).toList();
      for (String spelling : spellings) {
        if (file.parent().child(spelling).isFile()) {
          return Optional.of(file.parent().child(spelling));
        }
      }
    }
    return Optional.empty();
  }
}
