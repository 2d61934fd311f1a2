package io.unmix.internal.job;

import io.unmix.internal.format.csv.Records;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.Settings;
import io.unmix.internal.option.ValueType;
import io.unmix.internal.scene.HeapBudget;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.known.KnownFractions;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.Storage;
import io.unmix.internal.text.Words;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A file of pixels whose true fractions are known: {@code line,sample,MATERIAL...}.
 *
 * @param rows each a line, a sample and the fractions
 */
record CalibrationTable(Location file, List<String> materials, double[][] rows) {
  static final OptionGroup GROUP = new OptionGroup(AbundanceOptions.GROUP.heading());

  static final Option<String> CALIBRATION =
      GROUP
          .option("calibration", "FILE", ValueType.TEXT)
          .help(
              "A table line,sample,MATERIAL... of true fractions, such as weighed ones, with places counted from 0. It fixes %s.",
              AbundanceOptions.FACTORS);

  private static final int MOST_ROWS = 100_000;
  private static final String NO_MATERIAL =
      "(?i)|unnamed: \\d+|#|id|no\\.?|nr\\.?|index|sample|plot|sum|total";
  private static final List<String> LINE = List.of("line", "row");
  private static final List<String> SAMPLE = List.of("col", "column", "sample");

  /** Reads the file that some settings name, if they do. */
  static Optional<CalibrationTable> read(Settings given, Storage storage) {
    given.refuseIf(
        given.has(CALIBRATION) && given.has(AbundanceOptions.FACTORS),
        "%s fixes %s. Give one of them",
        CALIBRATION,
        AbundanceOptions.FACTORS);
    given.refuseIf(
        given.has(CALIBRATION) && given.has(Places.AOI),
        "%s counts lines and samples in the whole image. Calibrate without %s, and apply that result with it",
        CALIBRATION,
        Places.AOI);
    return given
        .find(CALIBRATION)
        .map(storage::resolve)
        .map(
            file -> {
              try {
                return read(file);
              } catch (IOException e) {
                throw file.refuse("cannot be read", e);
              }
            });
  }

  /** The column of a name, or else of one of its other names; -1 if there is none. */
  private static int column(List<String> header, List<String> names) {
    List<String> keys = header.stream().map(label -> label.toLowerCase(Locale.ROOT)).toList();
    return names.stream().mapToInt(keys::indexOf).filter(c -> c >= 0).findFirst().orElse(-1);
  }

  /**
   * Lines and samples are whole, so the mark in 1,200 is one of thousands. In 1.000 it may be
   * either.
   */
  private static double place(String cell) {
    return cell.matches("[1-9]\\d{0,2}[.,]000")
        ? Double.NaN
        : Records.number(
            cell.matches("[1-9]\\d{0,2}[.,]\\d{3}") ? cell.replaceAll("[.,]", "") : cell);
  }

  /** Those of the line, the sample and the materials. */
  private static int[] columns(Records table) {
    List<String> header = table.header();
    int line = column(header, LINE);
    // Beside "row" and "column", a "sample" is a specimen.
    int sample =
        column(
            header,
            header.get(line).equalsIgnoreCase("line")
                ? List.of("sample", "col", "column")
                : SAMPLE);
    // A column without any number holds remarks.
    return IntStream.concat(
            IntStream.of(line, sample),
            IntStream.range(0, header.size())
                .filter(c -> c != line && c != sample && !header.get(c).matches(NO_MATERIAL))
                .filter(
                    c ->
                        IntStream.range(0, table.rows().size())
                            .anyMatch(row -> !Double.isNaN(Records.number(table.cell(row, c))))))
        .toArray();
  }

  static CalibrationTable read(Location file) throws IOException {
    Records table =
        Records.read(
                file,
                header -> column(header, LINE) >= 0 && column(header, SAMPLE) >= 0,
                MOST_ROWS + 3)
            .map(
                found ->
                    found.withoutNotes(
                        column(found.header(), LINE), column(found.header(), SAMPLE)))
            .filter(found -> !found.rows().isEmpty() && found.rows().size() <= MOST_ROWS)
            .orElseThrow(
                () ->
                    file.refuse(
                        "a calibration needs the columns line, sample and one for each material, and from 1 to "
                            + MOST_ROWS
                            + " rows"));
    List<String> header = table.header();
    int[] columns = columns(table);
    new HeapBudget(file, "this table", "remove the columns that are not needed")
        .spend(3L * Double.BYTES * table.rows().size() * columns.length);
    double[][] rows = new double[table.rows().size()][columns.length];
    for (int r = 0; r < rows.length; r++) {
      for (int i = 0; i < columns.length; i++) {
        String cell = table.cell(r, columns[i]);
        // An empty cell is an absent material, since the others must add up to the whole.
        rows[r][i] = i < 2 ? place(cell) : cell.matches("-?") ? 0 : Records.number(cell);
        if (!(rows[r][i] >= 0 && rows[r][i] < Integer.MAX_VALUE)
            || (i < 2 && rows[r][i] % 1 != 0)) {
          throw file.refuse(
              "line "
                  + table.lines().get(r)
                  + " has "
                  + Text.quote(cell)
                  + " under "
                  + Text.quote(header.get(columns[i]))
                  + ", which needs "
                  + (i < 2 ? "a whole number" : "a number")
                  + " of 0 or more");
        }
      }
      double total = Arrays.stream(rows[r]).skip(2).sum();
      if (Math.abs(total - 1) > 0.05 && Math.abs(total - 100) > 5) {
        throw file.refuse(
            "the fractions on line "
                + table.lines().get(r)
                + " add up to "
                + Words.rounded(total, 3)
                + ". Give those of all materials, so that they add up to 1 or to 100");
      }
    }
    return new CalibrationTable(
        file,
        Arrays.stream(columns).skip(2).mapToObj(header::get).map(Records::unguard).toList(),
        rows);
  }

  /** Refuses a place outside the image. */
  KnownFractions on(ImageInfo image) {
    for (double[] row : rows) {
      if (row[0] >= image.lines() || row[1] >= image.samples()) {
        throw file.refuse(
            Text.format(
                "line %.0f, sample %.0f lies outside %s, which has %d line(s) and %d sample(s), counted from 0",
                row[0], row[1], image.file().name(), image.lines(), image.samples()));
      }
    }
    return new KnownFractions(
        file.name(),
        Arrays.stream(rows)
            .mapToLong(row -> (long) row[0] * image.samples() + (long) row[1])
            .toArray(),
        materials,
        Arrays.stream(rows)
            .map(row -> Arrays.copyOfRange(row, 2, row.length))
            .toArray(double[][]::new));
  }

  /** What it holds, as text for a fingerprint. */
  String contents() {
    return materials + Arrays.deepToString(rows);
  }
}
