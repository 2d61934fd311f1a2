package io.unmix.internal.format.envi;

import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** An ENVI header and its data file, found from the name of either. */
record EnviFiles(Location header, Location data) {
  private static final List<String> DATA_EXTENSIONS =
      List.of("", ".img", ".dat", ".raw", ".bin", ".bsq", ".bil", ".bip", ".sli", ".cube");

  /** Files that tools leave beside an image under its name. */
  private static final Pattern COMPANION =
      Pattern.compile(
          "\\.(hdr|xml|sta|stx|enp|ovr|prj|json|txt|csv|log|md5?|png|jpe?g|tiff?|mat|npy|nc|h5|zip|gz|kml|html|parquet)");

  static boolean isHeader(Location file) {
    return lower(file.name()).endsWith(".hdr");
  }

  /** The pair that a file belongs to, or nothing if it is a data file without a header. */
  static Optional<EnviFiles> of(Location file) throws IOException {
    if (isHeader(file)) {
      return Optional.of(new EnviFiles(file, dataOf(file)));
    }
    String name = file.name();
    List<String> wanted = List.of(name + ".hdr", name.replaceFirst("\\.[^.]*$", "") + ".hdr");
    return sibling(file, wanted).map(header -> new EnviFiles(header, file));
  }

  private static Location dataOf(Location header) throws IOException {
    String stem = header.name().substring(0, header.name().length() - ".hdr".length());
    Optional<Location> usual =
        sibling(header, DATA_EXTENSIONS.stream().map(e -> stem + e).toList());
    if (usual.isPresent()) {
      return usual.get();
    }
    List<String> others =
        header.parent().list().stream()
            .filter(name -> name.regionMatches(true, 0, stem, 0, stem.length()))
            .filter(name -> name.lastIndexOf('.') == stem.length())
            .filter(name -> !COMPANION.matcher(lower(name.substring(stem.length()))).matches())
            .toList();
    if (others.size() != 1) {
      throw header.refuse(
          others.isEmpty()
              ? "the data file is missing. Expected " + stem + ".img or the like beside the header"
              : "the data file could be any of "
                  + String.join(", ", others)
                  + ". Name it instead of the header");
    }
    return header.parent().child(others.get(0));
  }

  /** The first of the names that exists beside a file, in its own letter case or else in any. */
  private static Optional<Location> sibling(Location file, List<String> names) throws IOException {
    List<String> present = file.parent().list();
    for (String name : names) {
      List<String> spellings =
          present.contains(name)
              ? List.of(name)
              : present.stream().filter(name::equalsIgnoreCase).toList();
      for (String spelling : spellings) {
        if (file.parent().child(spelling).isFile()) {
          return Optional.of(file.parent().child(spelling));
        }
      }
    }
    return Optional.empty();
  }

  private static String lower(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
