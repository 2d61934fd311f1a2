package io.unmix.internal.model;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.bands.Pairing;
import io.unmix.internal.math.bands.Resampling;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Brings spectra from the bands that they were learned on to those of other pixels. Unlike a
 * library's file, both sides state what their bands are, so nothing is guessed from the values.
 *
 * @param bands those of the target's used bands that the spectra cover
 * @param spectra on those bands
 * @param whole whether they are the very bands that the spectra were on
 */
public record Transfer(int[] bands, double[][] spectra, boolean whole) {
  /** A band that has moved by less than this share of the usual step is the same band. */
  private static final double DRIFT = 0.1;

  /** Interpolation cannot stand in for bands that are this many times as dense. */
  private static final double FINER = 3;

  /** For a model's endmembers, which need as many bands as their maps have. */
  public static Transfer of(
      Endmembers endmembers, BandSet from, BandSet to, Consumer<Notice> notices) {
    Transfer moved = of(endmembers.spectra(), from, to, notices);
    int materials = endmembers.summed().size();
    if (moved.bands.length < Math.min(endmembers.bands(), materials)) {
      throw mismatch(
          from,
          to,
          "They share " + moved.bands.length + ", too few for " + materials + " materials");
    }
    return moved;
  }

  /** Matches by wavelength if both sides have them, else by name, else by number. */
  public static Transfer of(
      double[][] spectra, BandSet from, BandSet to, Consumer<Notice> notices) {
    boolean placed = from.wavelengths().known() && to.wavelengths().known();
    int[] rows = placed ? byWavelength(from, to) : byLabel(from, to);
    boolean resampled = rows.length == 0;
    double[][] moved =
        resampled
            ? resample(spectra, from, to)
            : Arrays.stream(spectra)
                .map(
                    spectrum ->
                        Arrays.stream(rows)
                            .mapToDouble(row -> row < 0 ? Double.NaN : spectrum[row])
                            .toArray())
                .toArray(double[][]::new);
    int[] covered =
        IntStream.range(0, to.used().length)
            .filter(place -> !Double.isNaN(moved[0][place]))
            .toArray();
    int[] bands = Arrays.stream(covered).map(place -> to.used()[place]).toArray();
    int shared = resampled ? within(from, to.using(bands)) : covered.length;
    if (2 * covered.length < to.used().length && 2 * shared < from.used().length) {
      throw mismatch(from, to, "They have too little in common");
    }
    if (covered.length > FINER * shared) {
      throw mismatch(from, to, "Spectra cannot be resampled to much finer bands");
    }
    if (resampled) {
      notices.accept(
          Notice.note(
              "resampled",
              "Resampling "
                  + from.owner()
                  + " from "
                  + from.used().length
                  + " bands to those of "
                  + to.owner()
                  + "."));
    } else if (shared < from.used().length) {
      notices.accept(
          Notice.note(
              "bands-lacking",
              to.owner()
                  + " lacks "
                  + (from.used().length - shared)
                  + " of the "
                  + from.used().length
                  + " bands of "
                  + from.owner()
                  + "."));
    }
    noticeLost(from, to, bands, notices);
    return new Transfer(
        bands, Spectra.columns(moved, covered), !resampled && shared == from.used().length);
  }

  private static void noticeLost(BandSet from, BandSet to, int[] bands, Consumer<Notice> notices) {
    int[] lost =
        Arrays.stream(to.used()).filter(band -> Arrays.binarySearch(bands, band) < 0).toArray();
    if (lost.length > 0) {
      notices.accept(
          Notice.note(
              "bands-uncovered",
              "Leaving out "
                  + lost.length
                  + " band(s) that "
                  + from.owner()
                  + " does not cover: "
                  + Words.ranges(lost)
                  + "."));
    }
  }

  /** By used band of the target, the spectra's row or a negative number; none to resample. */
  private static int[] byWavelength(BandSet from, BandSet to) {
    double[] own = centres(from, to);
    double[] wanted = to.usedWavelengths().inNanometres().centres();
    double drift = Math.max(Resampling.SAME_NANOMETRES, DRIFT * step(own));
    // By number first: two detectors can have a band at the same wavelength.
    int[] rows =
        own.length == wanted.length && from.total() != to.total()
            ? IntStream.range(0, own.length).toArray()
            : from.placesOf(to.used());
    int[] paired = IntStream.range(0, rows.length).filter(place -> rows[place] >= 0).toArray();
    boolean same =
        (from.total() == to.total() || own.length == wanted.length)
            && paired.length > 0
            && Arrays.stream(paired)
                .allMatch(place -> Math.abs(own[rows[place]] - wanted[place]) <= drift);
    if (same) {
      return rows;
    }
    int[] exact =
        Arrays.stream(wanted).mapToInt(centre -> Resampling.indexOf(own, centre)).toArray();
    long found = Arrays.stream(exact).filter(row -> row >= 0).count();
    boolean broader =
        to.wavelengths().widths().length > 0
            && Arrays.stream(extraWidths(from, to)).anyMatch(width -> width > step(own));
    return found >= Math.min(own.length, wanted.length) && !broader ? exact : new int[0];
  }

  private static int[] byLabel(BandSet from, BandSet to) {
    return Pairing.withoutWavelengths(
        to, from.usedNames(), from.usedWavelengths(), from.owner(), () -> byPosition(from, to));
  }

  private static int[] byPosition(BandSet from, BandSet to) {
    boolean subset =
        from.used().length == to.used().length
            && (from.used().length == from.total() || to.used().length == to.total());
    if (from.total() != to.total() && !subset) {
      throw mismatch(from, to, "Without wavelengths on both sides, the bands must be the same");
    }
    return from.total() == to.total()
        ? from.placesOf(to.used())
        : IntStream.range(0, to.used().length).toArray();
  }

  private static double[][] resample(double[][] spectra, BandSet from, BandSet to) {
    return new Resampling(centres(from, to))
        .apply(spectra, to.usedWavelengths().inNanometres().centres(), extraWidths(from, to));
  }

  /** The spectra were measured through a response already, and Gaussian widths add in squares. */
  private static double[] extraWidths(BandSet from, BandSet to) {
    double[] own = from.usedWavelengths().inNanometres().widths();
    double[] centres = centres(from, to);
    double step = step(centres);
    Wavelengths wanted = to.usedWavelengths().inNanometres();
    return IntStream.range(0, wanted.widths().length)
        .mapToDouble(
            band -> {
              int nearest =
                  Spectra.argmax(
                      Arrays.stream(centres)
                          .map(centre -> -Math.abs(centre - wanted.centres()[band]))
                          .toArray());
              double width =
                  own.length > 0 && from.wavelengths().lengths() == wanted.lengths()
                      ? own[nearest]
                      : step;
              return Math.sqrt(Math.max(0, Math.pow(wanted.widths()[band], 2) - width * width));
            })
        .toArray();
  }

  private static double[] centres(BandSet from, BandSet to) {
    Wavelengths own = from.usedWavelengths();
    if (own.convertible() && to.wavelengths().convertible()) {
      return own.on(to.wavelengths());
    }
    if (own.lengths() || to.wavelengths().lengths()) {
      throw mismatch(from, to, "Raman shifts cannot be compared with wavelengths");
    }
    return own.centres();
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

  /** How many of the spectra's bands lie in the range of others. */
  private static int within(BandSet from, BandSet to) {
    if (to.used().length == 0) {
      return 0;
    }
    DoubleSummaryStatistics range =
        Arrays.stream(to.usedWavelengths().inNanometres().centres()).summaryStatistics();
    return (int)
        Arrays.stream(centres(from, to))
            .filter(centre -> centre >= range.getMin() && centre <= range.getMax())
            .count();
  }

  private static BadInputException mismatch(BandSet from, BandSet to, String why) {
    return new BadInputException(
        "the bands cannot be matched: " + describe(from) + ", and " + describe(to) + ". " + why);
  }

  private static String describe(BandSet bands) {
    Wavelengths placed = bands.usedWavelengths().inNanometres();
    DoubleSummaryStatistics range = Arrays.stream(placed.centres()).summaryStatistics();
    return bands.owner()
        + " has "
        + bands.total()
        + " bands"
        + (bands.used().length < bands.total()
            ? " (" + Words.ranges(bands.used()) + " in use)"
            : "")
        + (placed.known()
            ? " from "
                + Words.rounded(range.getMin(), 4)
                + " to "
                + Words.rounded(range.getMax(), 4)
                + " "
                + placed.unit()
            : " without wavelengths");
  }
}
