package io.unmix.internal.alignment;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.bands.Resampling;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How the bands of some spectra correspond to the used bands of an image: by wavelength if both
 * have them, else by name, else by position. Bands are paired where they are the same ones, and
 * only otherwise are the spectra resampled.
 *
 * @param places of the spectra's bands: on the scale of the image's wavelengths, or else counted
 * @param wanted the image's bands on that scale. Their widths are those to average the spectra over
 * @param rows by band of the image, the spectra's band or a negative number; none to resample
 */
public record BandMatch(BandSet from, BandSet to, double[] places, Wavelengths wanted, int[] rows) {
  /** A band that has moved by less than this share of the usual step is the same band. */
  private static final double DRIFT = 0.1;

  /** A sensor with more bands samples the spectrum so densely that it can be interpolated. */
  private static final int FEW_BANDS = 16;

  /** Tables give the centre of a narrow band to about so many nanometres. */
  private static final double NOMINAL = 10;

  /** Where at least one side has no wavelengths. */
  public static BandMatch byLabel(BandSet from, BandSet to) {
    int[] rows = NamePairing.of(from, to);
    return new BandMatch(
        from,
        to,
        IntStream.range(0, from.used().length).asDoubleStream().toArray(),
        Wavelengths.of(
            Arrays.stream(rows).mapToDouble(row -> row < 0 ? Double.NaN : row).toArray()),
        rows);
  }

  /** For a library, whose spectra are taken as sharp unless they are in the image's own bands. */
  public static BandMatch ofLibrary(BandSet from, double[] places, BandSet to) {
    Wavelengths wanted = to.usedWavelengths().inNanometres();
    double[] all = to.wavelengths().inNanometres().centres();
    boolean sameSensor =
        paired(exact(all, places)) == places.length && places.length > all.length / 2;
    int[] rows =
        inPlace(from, places, to)
            .or(() -> from.wavelengths().lengths() ? nominal(places, wanted) : Optional.empty())
            .orElseGet(() -> sameSensor ? exact(places, wanted.centres()) : new int[0]);
    return new BandMatch(from, to, places, wanted, rows);
  }

  /** For spectra that were learned on an image, and so have passed through its bands already. */
  static BandMatch ofModel(BandSet from, BandSet to) {
    if (!from.wavelengths().known() || !to.wavelengths().known()) {
      return byLabel(from, to);
    }
    Wavelengths own = from.usedWavelengths();
    boolean convertible = own.convertible() && to.wavelengths().convertible();
    if (!convertible && (own.lengths() || to.wavelengths().lengths())) {
      throw mismatch(from, to, "Raman shifts cannot be compared with wavelengths");
    }
    double[] places = convertible ? own.on(to.wavelengths()) : own.centres();
    Wavelengths wanted = beyond(own.inNanometres(), places, to.usedWavelengths().inNanometres());
    int[] exact = exact(places, wanted.centres());
    boolean subset =
        paired(exact) >= Math.min(places.length, exact.length)
            && Arrays.stream(wanted.widths()).max().orElse(0) <= step(places);
    return new BandMatch(
        from, to, places, wanted, inPlace(from, places, to).orElse(subset ? exact : new int[0]));
  }

  /** By position comes first, since two detectors can have a band at the same wavelength. */
  private static Optional<int[]> inPlace(BandSet from, double[] places, BandSet to) {
    double[] wanted = to.usedWavelengths().inNanometres().centres();
    if (from.total() != to.total() && places.length != wanted.length) {
      return Optional.empty();
    }
    int[] rows =
        from.total() == to.total()
            ? from.placesOf(to.used())
            : IntStream.range(0, places.length).toArray();
    double drift = Math.max(Resampling.SAME_NANOMETRES, DRIFT * step(places));
    boolean same =
        IntStream.range(0, rows.length)
            .allMatch(b -> rows[b] < 0 || Math.abs(places[rows[b]] - wanted[b]) <= drift);
    return same && paired(rows) > 0 ? Optional.of(rows) : Optional.empty();
  }

  private static int[] exact(double[] places, double[] wanted) {
    return Arrays.stream(wanted).mapToInt(centre -> Resampling.indexOf(places, centre)).toArray();
  }

  /**
   * Pairs spectra that were measured in the image's own broad bands, and only quote their centres
   * otherwise. Interpolating those would mix neighbouring bands, and lose the outer ones.
   */
  private static Optional<int[]> nominal(double[] places, Wavelengths bands) {
    double[] centres = bands.centres();
    if (!bands.lengths()
        || bands.widths().length == 0
        || Math.max(places.length, centres.length) > FEW_BANDS) {
      return Optional.empty();
    }
    int[] rows = new int[centres.length];
    for (int band = 0; band < rows.length; band++) {
      int row = nearest(places, centres[band]);
      boolean within =
          Math.abs(places[row] - centres[band]) <= Math.max(NOMINAL, bands.widths()[band] / 2);
      rows[band] = within && nearest(centres, places[row]) == band ? row : -1;
    }
    return Optional.of(rows).filter(all -> paired(all) == Math.min(all.length, places.length));
  }

  /**
   * Bands with the width that they have beyond the spectra's own. Gaussian widths add in squares.
   */
  private static Wavelengths beyond(Wavelengths own, double[] places, Wavelengths bands) {
    boolean stated = own.widths().length > 0 && own.lengths() == bands.lengths();
    double step = step(places);
    double[] extra = new double[bands.widths().length];
    for (int b = 0; b < extra.length; b++) {
      double width = stated ? own.widths()[nearest(places, bands.centres()[b])] : step;
      extra[b] = Math.sqrt(Math.max(0, Math.pow(bands.widths()[b], 2) - width * width));
    }
    return new Wavelengths(bands.centres(), extra, bands.unit());
  }

  private static int nearest(double[] centres, double wanted) {
    return Spectra.argmax(
        Arrays.stream(centres).map(centre -> -Math.abs(centre - wanted)).toArray());
  }

  /** The median distance between neighbouring bands. */
  private static double step(double[] centres) {
    double[] sorted = Arrays.stream(centres).sorted().toArray();
    return IntStream.range(1, sorted.length)
        .mapToDouble(i -> sorted[i] - sorted[i - 1])
        .sorted()
        .skip(Math.max(0, sorted.length - 2) / 2)
        .findFirst()
        .orElse(0);
  }

  static long paired(int[] rows) {
    return Arrays.stream(rows).filter(row -> row >= 0).count();
  }

  boolean resamples() {
    return rows.length == 0;
  }

  /** Spectra on the image's used bands. NaN marks one that a spectrum does not cover. */
  double[][] apply(double[][] spectra) {
    return resamples()
        ? new Resampling(places).apply(spectra, wanted)
        : Arrays.stream(spectra)
            .map(
                own ->
                    Arrays.stream(rows)
                        .mapToDouble(row -> row < 0 ? Double.NaN : own[row])
                        .toArray())
            .toArray(double[][]::new);
  }

  /** How many of the spectra's bands go into some of the image's used bands. */
  long shared(int[] covered) {
    DoubleSummaryStatistics range =
        Arrays.stream(covered).mapToDouble(b -> wanted.centres()[b]).summaryStatistics();
    return resamples()
        ? Arrays.stream(places).filter(at -> at >= range.getMin() && at <= range.getMax()).count()
        : covered.length;
  }

  /** Says how the spectra are resampled. */
  Notice resampling() {
    return Notice.note(
        "resampled",
        "Resampling %s from %s bands to the image's, %s."
            .formatted(
                from.owner(),
                places.length,
                wanted.flat()
                    ? "as the mean over each band"
                    : wanted.widths().length > 0
                        ? "with Gaussian responses"
                        : "by linear interpolation"));
  }

  static BadInputException mismatch(BandSet from, BandSet to, String why) {
    return new BadInputException(
        "the bands cannot be matched: %s, but %s. %s"
            .formatted(describe(from, to), describe(to, from), why));
  }

  private static String describe(BandSet bands, BandSet other) {
    String text = bands.owner() + " has " + bands.total() + " bands";
    if (bands.used().length < bands.total()) {
      text += " (" + Words.ranges(bands.used()) + " in use)";
    }
    Wavelengths placed = bands.usedWavelengths().inNanometres();
    if (!placed.known()) {
      return other.wavelengths().known() ? text + " without wavelengths" : text;
    }
    DoubleSummaryStatistics range = Arrays.stream(placed.centres()).summaryStatistics();
    return "%s from %s to %s %s"
        .formatted(
            text,
            Words.rounded(range.getMin(), 4),
            Words.rounded(range.getMax(), 4),
            placed.unit());
  }
}
