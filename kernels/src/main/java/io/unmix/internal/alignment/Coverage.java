package io.unmix.internal.alignment;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Spectra on those bands of an image in which all of them have a value. Leaving the others out
 * biases nothing, so that is done unless the rest cannot tell the spectra apart.
 */
public final class Coverage {
  /** A spectrum has faded out where it is below this share of its high values. */
  private static final double FADED = 0.05;

  /** So few spectra are the materials of a scene, and need more bands than that. */
  private static final int FEW = 16;

  /** Interpolation cannot stand in for bands that are this many times as dense. */
  private static final double FINER = 3;

  /** Of several files, each may have the same thing to say. */
  public static final int NOTICES_OF_PARTS = 3;

  /** Spectra that were measured on the same bands, one per row. */
  public record Part(BandMatch match, double[][] measured) {}

  private final BandSet source;
  private final BandSet target;
  private final List<String> names;
  private final List<Part> parts;

  /** On all of the image's used bands. */
  private final double[][] spectra;

  /** The places among the used bands at which any spectrum has a value. */
  private final int[] offered;

  private int[] covered;

  private Coverage(String owner, List<String> names, List<Part> parts) {
    this.names = names;
    this.parts = parts;
    source = parts.get(0).match.from().ownedBy(owner);
    target = parts.get(0).match.to();
    spectra =
        parts.stream()
            .flatMap(part -> Arrays.stream(part.match.apply(part.measured)))
            .toArray(double[][]::new);
    offered =
        IntStream.range(0, target.used().length)
            .filter(b -> Arrays.stream(spectra).anyMatch(spectrum -> isValue(spectrum[b])))
            .toArray();
    covered = common();
    if (offered.length == 0) {
      throw mismatch("It covers none of the bands. Check the wavelengths and their unit");
    }
  }

  /** For the spectra of a library, which may have gaps and come from several instruments. */
  public static Coverage ofLibrary(
      String owner, List<String> names, List<Part> parts, Consumer<Notice> notices) {
    Coverage coverage = new Coverage(owner, names, parts);
    coverage.fillFaded(notices);
    int count = coverage.covered.length;
    if (count < coverage.target.used().length && count <= names.size() && names.size() <= FEW) {
      throw coverage.tooFew(", no more than there are spectra");
    }
    return coverage.accepted(notices);
  }

  /** For a model's endmembers, which need as many bands as their maps have. */
  public static Coverage of(
      Endmembers endmembers, BandSet from, BandSet to, Consumer<Notice> notices) {
    Coverage coverage = of(endmembers.spectra(), from, to, notices);
    int materials = endmembers.summed().size();
    if (coverage.covered.length < Math.min(endmembers.bands(), materials)) {
      throw coverage.mismatch(
          "They share " + coverage.covered.length + ", too few for " + materials + " materials");
    }
    return coverage;
  }

  /** For spectra that were learned on other pixels, or that a program hands over. */
  public static Coverage of(
      double[][] spectra, BandSet from, BandSet to, Consumer<Notice> notices) {
    BandMatch match = BandMatch.ofModel(from, to);
    Coverage coverage =
        new Coverage(
            from.owner(),
            Endmembers.defaultNames(spectra.length),
            List.of(new Part(match, spectra)));
    long shared = match.shared(coverage.covered);
    if (coverage.covered.length > FINER * shared) {
      throw coverage.mismatch("Spectra cannot be resampled to much finer bands");
    }
    if (!match.resamples() && !coverage.whole()) {
      notices.accept(
          Notice.note(
              "bands-lacking",
              "%s lacks %s of the %s bands of %s."
                  .formatted(
                      to.owner(), from.used().length - shared, from.used().length, from.owner())));
    }
    return coverage.accepted(notices);
  }

  /** The image's bands that are kept. */
  public int[] bands() {
    return Arrays.stream(covered).map(b -> target.used()[b]).toArray();
  }

  /** The spectra on those. */
  public double[][] spectra() {
    return Spectra.columns(spectra, covered);
  }

  /** Whether they are the very bands that the spectra were on. */
  public boolean whole() {
    return !parts.get(0).match.resamples() && covered.length == source.used().length;
  }

  private static boolean isValue(double value) {
    return Math.abs(value) < PixelBlock.HUGE;
  }

  private static double high(double[] spectrum) {
    double[] values = Arrays.stream(spectrum).filter(Coverage::isValue).sorted().toArray();
    return values.length == 0 ? 0 : values[values.length * 4 / 5];
  }

  private int[] common() {
    return Arrays.stream(offered)
        .filter(b -> Arrays.stream(spectra).allMatch(spectrum -> isValue(spectrum[b])))
        .toArray();
  }

  /** Tables of emission spectra leave the cells blank where a dye gives no light. */
  private void fillFaded(Consumer<Notice> notices) {
    int before = covered.length;
    if (10 * before >= 9 * offered.length && starved(0.75).isEmpty()) {
      return;
    }
    int j = 0;
    for (Part part : parts) {
      for (double[] measured : part.measured) {
        double[] spectrum = spectra[j++];
        double faint = FADED * high(measured);
        for (int band : offered) {
          if (!isValue(spectrum[band]) && isFaded(part.match, measured, band, faint)) {
            spectrum[band] = 0;
          }
        }
      }
    }
    covered = common();
    if (covered.length > before) {
      notices.accept(
          Notice.note(
              "spectra-faded",
              "Spectra of %s are 0 where they have faded out and have no values. That keeps %s more band(s)."
                  .formatted(source.owner(), covered.length - before)));
    }
  }

  /** Whether a spectrum's nearest values on either side of a band are next to nothing. */
  private static boolean isFaded(BandMatch match, double[] measured, int band, double faint) {
    double[] places = match.places();
    double wanted = match.wanted().centres()[band];
    int[] nearest = {-1, -1};
    for (int i = 0; i < places.length; i++) {
      int side = places[i] < wanted ? 0 : 1;
      if (isValue(measured[i])
          && (nearest[side] < 0
              || Math.abs(places[i] - wanted) < Math.abs(places[nearest[side]] - wanted))) {
        nearest[side] = i;
      }
    }
    return !Double.isNaN(wanted)
        && faint > 0
        && Arrays.stream(nearest).allMatch(i -> i < 0 || Math.abs(measured[i]) < faint);
  }

  /** A spectrum that keeps less than some share of the bands in which it is brightest. */
  private Optional<String> starved(double share) {
    return IntStream.range(0, covered.length < offered.length ? spectra.length : 0)
        .filter(
            j -> {
              double[] own = spectra[j];
              double high = Math.max(high(own), Double.MIN_VALUE);
              return Arrays.stream(covered).filter(b -> own[b] >= high).count()
                  < share
                      * (double) Arrays.stream(own).filter(v -> isValue(v) && v >= high).count();
            })
        .mapToObj(names::get)
        .findFirst();
  }

  /** Refuses spectra that keep too little, and else says what was done to them. */
  private Coverage accepted(Consumer<Notice> notices) {
    List<BandMatch> matches = parts.stream().map(Part::match).toList();
    boolean mostOfTheirs =
        matches.stream().anyMatch(match -> 2 * match.shared(covered) >= match.places().length);
    if (2 * covered.length < (mostOfTheirs ? offered : target.used()).length) {
      throw tooFew("");
    }
    Optional<String> starved = starved(0.1);
    if (starved.isPresent()) {
      throw tooFew(", without those where '" + starved.get() + "' is brightest");
    }
    matches.stream()
        .filter(BandMatch::resamples)
        .limit(NOTICES_OF_PARTS)
        .forEach(match -> notices.accept(match.resampling()));
    int[] kept = bands();
    int[] lost =
        Arrays.stream(target.used()).filter(band -> Arrays.binarySearch(kept, band) < 0).toArray();
    if (lost.length > 0) {
      notices.accept(
          Notice.note(
              "bands-uncovered",
              "Leaving out %s band(s) that %s does not cover: %s.%s"
                  .formatted(lost.length, source.owner(), Words.ranges(lost), emptiest())));
    }
    return this;
  }

  private BadInputException tooFew(String which) {
    String text =
        "The spectra share only %s of the image's %s bands%s.%s"
            .formatted(covered.length, target.used().length, which, emptiest());
    if (covered.length < offered.length) {
      text += " Remove the spectra that lack bands, or write 0 where one gives no signal.";
    }
    if (covered.length > 0) {
      text += " To unmix on the shared bands all the same, give --bands " + Words.ranges(bands());
    }
    return mismatch(text.replaceFirst("\\.$", ""));
  }

  /** An exception that describes the bands of both sides. */
  public BadInputException mismatch(String why) {
    return BandMatch.mismatch(source, target, why);
  }

  /** Names the spectrum that lacks the most bands, unless all lack as many. */
  private String emptiest() {
    double[] lacking =
        Arrays.stream(spectra)
            .mapToDouble(spectrum -> Arrays.stream(spectrum).filter(v -> !isValue(v)).count())
            .toArray();
    int worst = Spectra.argmax(lacking);
    return Arrays.stream(lacking).allMatch(count -> count == lacking[worst])
        ? ""
        : " '" + names.get(worst) + "' lacks the most, " + (int) lacking[worst] + ".";
  }
}
