package io.unmix.internal.format.ascii;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.csv.Bands;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Library;
import io.unmix.internal.library.Statistics;
import io.unmix.internal.math.linalg.Spectra;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads what ENVI saves from a plot: a line that names each column, and then the columns. */
final class EnviPlot {
  static final Pattern MARK = Pattern.compile("(?m)ENVI ASCII Plot File|^Column 1:.*\\nColumn 2:");

  /** A name may be followed by its line style and its colour. */
  private static final Pattern COLUMN =
      Pattern.compile("Column\\h+\\d+:(.*?)(~~\\d*)?(##[\\d, ]*)?");

  private EnviPlot() {}

  static Library read(Listing listing, Consumer<Notice> notices) {
    List<String> titles = new ArrayList<>();
    int start = 0;
    for (int i = 0; i < listing.lines().size(); i++) {
      Matcher column = COLUMN.matcher(listing.lines().get(i));
      if (column.matches()) {
        titles.add(Text.oneLine(column.group(1)));
        start = i + 1;
      }
    }
    if (titles.size() < 2) {
      throw listing
          .file()
          .refuse(
              "an ENVI plot file names its axis and each spectrum on a line such as 'Column 2: soil', and this one does not");
    }
    double[][] columns = listing.columns(start, titles.size());
    int[] spectra =
        IntStream.range(1, columns.length)
            .filter(c -> c == 1 || !Arrays.equals(columns[c], columns[0]))
            .toArray();
    Library library =
        new Bands(titles.get(0), columns[0])
            .library(
                listing.file(),
                IntStream.of(spectra).mapToObj(titles::get).toList(),
                Spectra.select(columns, spectra));
    return Statistics.removed(library, notices);
  }
}
