package io.unmix.internal.format.ascii;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.csv.Bands;
import io.unmix.internal.library.Library;
import io.unmix.internal.library.Metadata;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads the reflectance in a Spectral Evolution .sed file. */
final class SpectralEvolution {
  static final Pattern MARK =
      Pattern.compile(
          "(?im)^Data:[\\h,;]*\\n+.*\\bWvl\\b|^Wvl.{1,20}\\(Ref\\.\\).{1,15}\\(Target\\).{0,20}$");

  private static final Pattern TITLES =
      Pattern.compile("(?i)(Chan\\S*\\h+|Chan[^,;]*[,;])?Wvl\\b.*");

  /** Where spaces have replaced the tabs, these words start a title. */
  private static final Pattern BETWEEN_TITLES =
      Pattern.compile(
          "\\h*[\\t,;]\\h*|(?<!Norm\\.|Ref\\.|Tgt\\.|-log) +(?=-log|Wvl|Rad|Irr|Norm|Reflect|Tgt|DN|Ref\\. DN)");

  private SpectralEvolution() {}

  static Library read(Listing listing, Consumer<Notice> notices) {
    int header = listing.find(TITLES);
    if (header == listing.lines().size()) {
      throw listing
          .file()
          .refuse("the titles of a .sed file's columns start with 'Wvl', and these do not");
    }
    List<String> titles = List.of(BETWEEN_TITLES.split(listing.lines().get(header)));
    Metadata fields = listing.fields(Math.max(0, header - 1), ':');
    double[][] columns = listing.columns(header + 1, titles.size());
    listing.checkCount(Listing.field(fields, "Channels"), columns[0].length, 0);
    Bands bands = new Bands("nm", columns[Math.max(0, find(titles, "Wvl.*"))]);
    int reflectance = find(titles, "Reflect.*|Tgt\\./Ref.*");
    if (reflectance >= 0) {
      double full = titles.get(reflectance).contains("%") ? 100 : 1;
      return listing.single(listing.stem(), bands, columns[reflectance], full, fields);
    }
    int target = find(titles, ".*(Target|Tgt).*");
    if (target < 0) {
      throw listing
          .file()
          .refuse(
              "has neither a reflectance nor a target among its columns: "
                  + String.join(", ", titles));
    }
    int panel = find(titles, ".*\\(Ref\\.?\\)");
    if (panel >= 0) {
      notices.accept(
          Notice.note(
              "not-reflectance",
              listing.file().name()
                  + " holds no reflectance; dividing its target by its reference."));
      double[] ratio = new double[bands.values().length];
      Arrays.setAll(
          ratio, b -> columns[panel][b] > 0 ? columns[target][b] / columns[panel][b] : Double.NaN);
      return listing.single(listing.stem(), bands, ratio, 1, fields);
    }
    notices.accept(
        Notice.note(
            "not-reflectance",
            listing.file().name()
                + " holds no reflectance; taking its '"
                + titles.get(target)
                + "'."));
    return listing.single(listing.stem(), bands, columns[target], 1, fields);
  }

  private static int find(List<String> titles, String pattern) {
    return IntStream.range(0, titles.size())
        .filter(i -> titles.get(i).matches("(?i)" + pattern))
        .findFirst()
        .orElse(-1);
  }
}
