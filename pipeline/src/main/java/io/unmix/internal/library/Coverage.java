package io.unmix.internal.library;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.BandRanges;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Decides what becomes of an image's bands in which some of a library's spectra have no value.
 * Leaving them out biases nothing, so that is done unless the rest cannot tell the spectra apart.
 */
final class Coverage {
  /** A spectrum has faded out where it is below this share of its high values. */
  private static final double FADED = 0.05;

  /** So few spectra are the materials of a scene, and need more bands than that. */
  private static final int FEW = 16;

  /**
   * A spectrum on the image's used bands, and as it was measured.
   *
   * @param wanted the places of the image's bands, on the scale of {@code places}
   */
  record Placed(double[] values, double[] wanted, double[] measured, double[] places) {
    /** Whether the nearest values on either side of a band are next to nothing. */
    private boolean isFaded(int band, double high) {
      int[] nearest = {-1, -1};
      for (int i = 0; i < places.length; i++) {
        int side = places[i] < wanted[band] ? 0 : 1;
        if (isValue(measured[i])
            && (nearest[side] < 0
                || Math.abs(places[i] - wanted[band])
                    < Math.abs(places[nearest[side]] - wanted[band]))) {
          nearest[side] = i;
        }
      }
      return !Double.isNaN(wanted[band])
          && high > 0
          && Arrays.stream(nearest).allMatch(i -> i < 0 || Math.abs(measured[i]) < FADED * high);
    }
  }

  private final BandSet target;
  private final Library library;
  private final double[][] spectra;

  /** The places among the used bands at which any spectrum has a value. */
  private final int[] offered;

  private int[] covered;

  Coverage(BandSet target, Library library, List<Placed> placed, Consumer<Notice> notices) {
    this.target = target;
    this.library = library;
    spectra = placed.stream().map(own -> own.values.clone()).toArray(double[][]::new);
    offered =
        IntStream.range(0, target.used().length)
            .filter(b -> Arrays.stream(spectra).anyMatch(spectrum -> isValue(spectrum[b])))
            .toArray();
    covered = common();
    if (10 * covered.length < 9 * offered.length || starved(0.75).isPresent()) {
      fillFaded(placed, notices);
    }
    refuseIfTooFew();
    int[] kept = bands();
    if (kept.length < target.used().length) {
      notices.accept(
          Notice.note(
              "bands-uncovered",
              "Leaving out "
                  + (target.used().length - kept.length)
                  + " band(s) that "
                  + library.name()
                  + " does not cover: "
                  + BandRanges.format(
                      Arrays.stream(target.used())
                          .filter(band -> Arrays.binarySearch(kept, band) < 0)
                          .toArray())
                  + "."
                  + emptiest()));
    }
  }

  /** The image's bands that are kept. */
  int[] bands() {
    return Arrays.stream(covered).map(b -> target.used()[b]).toArray();
  }

  /** The spectra on those. */
  double[][] spectra() {
    return Spectra.columns(spectra, covered);
  }

  private static boolean isValue(double value) {
    return Math.abs(value) < 1e30;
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
  private void fillFaded(List<Placed> placed, Consumer<Notice> notices) {
    for (int j = 0; j < spectra.length; j++) {
      double high = high(placed.get(j).measured);
      for (int band : offered) {
        if (!isValue(spectra[j][band]) && placed.get(j).isFaded(band, high)) {
          spectra[j][band] = 0;
        }
      }
    }
    int before = covered.length;
    covered = common();
    if (covered.length > before) {
      notices.accept(
          Notice.note(
              "spectra-faded",
              "Spectra of "
                  + library.name()
                  + " are 0 where they have faded out and have no values. That keeps "
                  + (covered.length - before)
                  + " more band(s)."));
    }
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
        .mapToObj(library.names()::get)
        .findFirst();
  }

  private void refuseIfTooFew() {
    int used = target.used().length;
    if (offered.length == 0) {
      throw library
          .file()
          .refuse(
              "covers none of the bands of "
                  + target.owner()
                  + ". Check its wavelengths and their unit");
    }
    boolean few =
        2 * covered.length < offered.length
            || 4 * covered.length < Math.min(used, library.bands())
            || (covered.length < used && covered.length <= spectra.length && spectra.length <= FEW);
    Optional<String> starved = few ? Optional.empty() : starved(0.1);
    if (few || starved.isPresent()) {
      throw library
          .file()
          .refuse(
              "its spectra share only "
                  + covered.length
                  + " of the "
                  + used
                  + " bands of "
                  + target.owner()
                  + starved
                      .map(name -> ", without those where '" + name + "' is brightest")
                      .orElse("")
                  + "."
                  + emptiest()
                  + " Remove the spectra that lack bands, or write 0 where one gives no signal"
                  + (covered.length == 0
                      ? ""
                      : ". To unmix on the shared bands all the same, give --bands "
                          + BandRanges.format(bands())));
    }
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
        : " '" + library.names().get(worst) + "' lacks the most, " + (int) lacking[worst] + ".";
  }
}
