package io.unmix.internal.stage.screening;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.pixels.NothingToMap;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.text.Words;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** Another way to read an image, which its gaps call for. */
public record Revision(Fill fill, int[] bands, Notice reason) implements Serializable {
  private static final double MOST = 0.5;

  /** Where a survey loses this share of its pixels to gaps, the whole image may lose most. */
  private static final double SUSPICIOUS = 0.2;

  private static final int LEAST_BANDS = 3;

  /**
   * Finds the reading that an image needs, and proves that it has valid pixels. One valid pixel
   * shows that no band is missing everywhere, so this rarely reads much.
   *
   * @param thorough whether to read all pixels in any case
   */
  public static Survey settle(Measurements image, boolean thorough, Stages stages) {
    Optional<Survey> survey = Survey.of(image);
    if (survey.filter(found -> countsPhotons(image, found)).isPresent()) {
      return settle(image.read(image.fill().counting(), image.bandSet().used()), thorough, stages);
    }
    if (survey.isPresent()
        && (thorough || (image.mayLoseBands() && Gaps.of(image).cost(SUSPICIOUS)))) {
      image.blocks().map(PixelBlock::pixels).reduce(0, Math::max);
    }
    Revision revision = of(image).orElse(null);
    if (revision != null) {
      stages.notice(revision.reason);
      return settle(image.read(revision.fill, revision.bands), thorough, stages);
    }
    return survey.orElseThrow(
        () ->
            new NothingToMap(
                image.refuse(
                    image
                        .spelling()
                        .format(
                            "has no valid pixel: each is masked, is zero or another fill value, or is NaN or no-data in some band. Check %s, and any mask or choice of bands",
                            Fill.NODATA))));
  }

  private static boolean countsPhotons(Measurements image, Survey survey) {
    return image.fill().guessed()
        && !image.fill().zeroIsData()
        && !image.onMap()
        && Fill.reachZero(survey.probe());
  }

  /** What the gaps that have been met call for, if anything. */
  public static Optional<Revision> of(Measurements image) {
    Gaps gaps = Gaps.of(image);
    return gaps.fillInSomeBands()
        .map(value -> learning(image, value))
        .or(() -> withoutEmptyBands(image, gaps))
        .or(() -> withoutCostlyBands(image, gaps));
  }

  private static Revision learning(Measurements image, double value) {
    return new Revision(
        image.fill().with(value),
        image.bandSet().used(),
        Notice.note(
            "fill",
            image
                .spelling()
                .format(
                    "%s fills whole pixels of %s, which does not declare it, so it counts as missing in every band. %s names the one value that is missing, or NaN for none.",
                    Gaps.text(value), image.bandSet().owner(), Fill.NODATA)));
  }

  private static Optional<Revision> withoutEmptyBands(Measurements image, Gaps gaps) {
    int[] empty = IntStream.range(0, image.bands()).filter(i -> !gaps.bandHasData[i]).toArray();
    return empty.length == 0 || empty.length == image.bands()
        ? Optional.empty()
        : Optional.of(without(image, empty, "bands-without-values", "without any valid value"));
  }

  private static Optional<Revision> withoutCostlyBands(Measurements image, Gaps gaps) {
    int[] costly = gaps.costly();
    return image.mayLoseBands()
            && gaps.cost(MOST)
            && image.bands() - costly.length >= Math.max(LEAST_BANDS, costly.length)
        ? Optional.of(
            without(
                image,
                costly,
                "band-gaps",
                "whose gaps would cost "
                    + gaps.partial
                    + " of "
                    + (gaps.valid + gaps.partial)
                    + " pixels with data"))
        : Optional.empty();
  }

  private static Revision without(Measurements image, int[] places, String code, String why) {
    return new Revision(
        image.fill(),
        image.numbersOf(
            IntStream.range(0, image.bands())
                .filter(place -> Arrays.binarySearch(places, place) < 0)
                .toArray()),
        Notice.note(
            code,
            "Leaving out "
                + places.length
                + " band(s) "
                + why
                + ": "
                + Words.ranges(image.numbersOf(places))
                + "."));
  }
}
