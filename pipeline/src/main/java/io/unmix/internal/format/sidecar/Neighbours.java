package io.unmix.internal.format.sidecar;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.hadoop.security.AccessControlException;

/** The files in the directory of an image, listed once. */
public record Neighbours(Location file, List<String> names) {
  /**
   * Lists them. An image may be readable where its directory is not. On the web, where each guess
   * would be a request, it stands alone.
   */
  public static Neighbours of(Location file, Consumer<Notice> notices) {
    try {
      return new Neighbours(file, file.isOnWeb() ? List.of(file.name()) : file.parent().list());
    } catch (IOException e) {
      notices.accept(
          Notice.note(
              "unlisted-directory",
              "The directory of "
                  + file.name()
                  + " cannot be listed, so no quality layer beside it can be found. --mask names one."));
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
          names.isEmpty() || Collections.binarySearch(names, name) >= 0
              ? List.of(name)
              : names.stream().filter(name::equalsIgnoreCase).toList();
      for (String spelling : spellings) {
        if (isFile(file.parent().child(spelling))) {
          return Optional.of(file.parent().child(spelling));
        }
      }
    }
    return Optional.empty();
  }

  /** A store that denies a listing also denies that a file is absent. */
  private boolean isFile(Location other) throws IOException {
    try {
      return other.isFile();
    } catch (AccessDeniedException | AccessControlException denied) {
      if (names.isEmpty()) {
        return false;
      }
      throw denied;
    }
  }
}
