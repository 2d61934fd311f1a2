package io.unmix.internal.format.envi;

import io.unmix.internal.format.array.FlatRaster;
import io.unmix.internal.format.sidecar.Neighbours;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FSDataInputStream;

/** An ENVI header and its data file, found from the name of either. */
record EnviFiles(Location header, Location data) {
  private static final List<String> DATA_EXTENSIONS =
      List.of(
          "", ".img", ".dat", ".raw", ".bin", ".bsq", ".bil", ".bip", ".sli", ".cube", ".flt",
          ".img.gz", ".dat.gz", ".bsq.gz", ".bil.gz", ".bip.gz");

  /** Files that tools leave beside an image under its name. */
  private static final Pattern COMPANION =
      Pattern.compile(
          "\\.(hdr|xml|sta|stx|enp|ovr|prj|json|txt|csv|log|md5?|png|jpe?g|tiff?|mat|npy|nc|h5|zip|gz|kml|html|parquet|tfw|tifw|tiffw|blw|bqw|bpw|wld|msk|clr|aux)");

  /** Writers fill their last block with zeros. */
  private static final int LONGEST_PADDING = 4096;

  static boolean isHeader(Location file) {
    return lower(file.name()).endsWith(".hdr");
  }

  /** The pair that a file belongs to, or nothing if it is a data file without a header. */
  static Optional<EnviFiles> of(Location file) throws IOException {
    if (isHeader(file)) {
      return Optional.of(new EnviFiles(file, dataOf(file)));
    }
    String name = file.name();
    List<String> wanted =
        List.of(
            name + ".hdr",
            name.replaceFirst("\\.[^.]*$", "") + ".hdr",
            name.replaceFirst("\\.[^.]*\\.gz$", "") + ".hdr");
    return sibling(file, wanted).map(header -> new EnviFiles(header, file));
  }

  /** The files that a header may belong to as flat data: one with a usual name, or else any. */
  static List<Location> flatData(Location header) throws IOException {
    String stem = header.name().substring(0, header.name().length() - ".hdr".length());
    Optional<Location> usual =
        sibling(header, DATA_EXTENSIONS.stream().map(e -> stem + e).toList());
    if (usual.isPresent()) {
      return List.of(usual.get());
    }
    return header.parent().list().stream()
        .filter(name -> name.regionMatches(true, 0, stem, 0, stem.length()))
        .filter(name -> name.lastIndexOf('.') == stem.length())
        .filter(name -> !COMPANION.matcher(lower(name.substring(stem.length()))).matches())
        .map(header.parent()::child)
        .toList();
  }

  private static Location dataOf(Location header) throws IOException {
    List<Location> found = flatData(header);
    if (found.size() != 1) {
      throw header.refuse(
          found.isEmpty()
              ? "the data file is missing. Expected "
                  + header.name().replaceFirst("...$", "img")
                  + " or the like beside the header"
              : "the data file could be any of "
                  + String.join(", ", found.stream().map(Location::name).toList())
                  + ". Name it instead of the header");
    }
    return found.get(0);
  }

  private static Optional<Location> sibling(Location file, List<String> names) throws IOException {
    return new Neighbours(file, file.parent().list()).find(names.toArray(String[]::new));
  }

  private static String lower(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  /** Refuses a data file whose length shows that the header is wrong. */
  void checkLength(FlatRaster raster) throws IOException {
    ImageInfo info = raster.info();
    long extra = data.length() - raster.end();
    String mismatch =
        Text.format(
            "has %d bytes, but %s describes %d (%d lines x %d samples x %d bands of %s)",
            data.length(),
            header.name(),
            raster.end(),
            info.lines(),
            info.samples(),
            info.bands(),
            info.type());
    if (extra < 0) {
      throw data.refuse(mismatch + ". The file is truncated or the header is wrong");
    }
    // Room for whole further bands, samples or lines would shift every value after the first.
    long stored = raster.end() - raster.offset();
    boolean linesOutermost = raster.strides().band() < raster.strides().line() || info.bands() == 1;
    if (extra > 0
        && (extra % (stored / info.bands()) == 0
            || extra % (stored / info.samples()) == 0
            || (!linesOutermost && extra % (stored / info.lines()) == 0))) {
      throw data.refuse(mismatch + ". Correct the header's bands, samples, lines or data type");
    }
    // Anything else may as well lie before the pixels, or show that the sizes are another image's.
    boolean follows =
        (linesOutermost && extra % (stored / info.lines()) == 0)
            || (raster.offset() > 0 && extra < stored / info.lines());
    if (extra > 0 && !follows && !isPadding(raster.end(), extra)) {
      throw data.refuse(
          mismatch
              + ". Correct the header's sizes; or if the other "
              + extra
              + " bytes precede the pixels, add them to its offset, and if they follow, cut them off");
    }
  }

  private boolean isPadding(long start, long length) throws IOException {
    if (length > LONGEST_PADDING) {
      return false;
    }
    byte[] tail = new byte[(int) length];
    try (FSDataInputStream in = data.open()) {
      in.readFully(start, tail);
    }
    return new String(tail, StandardCharsets.ISO_8859_1).matches("[\\x00\\s]*");
  }
}
