package io.unmix.internal.evaluation;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.recipe.ClassNames;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import java.io.IOException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The fractions that a reference gives the pixels of an image. A first pass shows which of its
 * columns are classes and whether they hold percentages. Later ones hand over only the places that
 * can be used.
 */
public final class KnownFractions {
  /** Of the places, at most this share may be left out for values far above the whole. */
  private static final double FEW = 0.1;

  static final String UNNAMED =
      "it does not say what its classes are. Name them with --reference-names, in the order of its bands, or of its values from 1";

  private final Location file;
  private final Reference reference;
  private final Raster image;
  private final Overlay places;
  private final ReferenceSurvey survey;
  private final int[] columns;
  private final double leastCover;
  private final Consumer<Notice> notices;

  /** Lays a reference on an image. Some of its classes must be named as the materials are. */
  public KnownFractions(
      ReferenceFile source, Raster image, List<String> materials, Consumer<Notice> notices)
      throws IOException {
    this.notices = notices;
    this.image = image;
    file = source.source().file();
    reference = source.open(materials, notices);
    int[] named = named(materials);
    places = reference.on(RasterValues.of(image), notices);
    survey = ReferenceSurvey.of(places, reference.size());
    if (survey.places() == 0) {
      throw file.refuse(
          "it covers no valid pixel of the result. Check its georeference; polygons must cover whole pixels, unless --min-cover allows less");
    }
    List<double[]> sample = survey.sample();
    Optional<ClassColumns> complete = ClassColumns.completing(named, sample);
    columns =
        complete
            .map(all -> Arrays.stream(all.withRareOnes(sample)))
            .orElseGet(() -> IntStream.range(0, reference.size()))
            .filter(c -> survey.occurs(c) || Arrays.binarySearch(named, c) >= 0)
            .toArray();
    boolean listsAll =
        complete.isPresent() && columns.length > 1 && reference.size() >= materials.size();
    leastCover =
        reference instanceof VectorReference
            ? 0
            : source.leastCover().orElse(listsAll ? CoverGrid.COVERED : 0);
  }

  /** The reference's columns that are named as materials are. */
  private int[] named(List<String> materials) {
    List<String> names = reference.names();
    if (names.isEmpty()) {
      throw file.refuse(UNNAMED + ". The result's materials are " + quoted(materials.stream()));
    }
    int[] partners = ClassNames.places(names, materials);
    int[] named = IntStream.range(0, partners.length).filter(c -> partners[c] >= 0).toArray();
    if (named.length == 0) {
      throw file.refuse(
          "none of its classes, "
              + quoted(names.stream())
              + ", is named as a material of the result is: "
              + quoted(materials.stream())
              + ". Rename them, or pair found materials by their spectra with --reference-endmembers");
    }
    if (Arrays.stream(named).map(c -> partners[c]).distinct().count() < named.length) {
      throw file.refuse("two of its bands name the same class: " + quoted(names.stream()));
    }
    return named;
  }

  static String quoted(Stream<String> names) {
    return Words.listed(names.map(Text::quote).toList(), 20);
  }

  /** The names of all of the reference's bands or fields. */
  public List<String> names() {
    return reference.names();
  }

  /** Which of those are classes. */
  public int[] columns() {
    return columns.clone();
  }

  /** The unit of the image's values, if they are abundances. */
  public AbundanceUnit unitOfImage() {
    return survey.unitOfImage();
  }

  /** The number of its features; no limit for an image. */
  long features() {
    return reference instanceof VectorReference own ? own.truths().size() : Long.MAX_VALUE;
  }

  /** Up to so many usable places, each with its fractions and then its {@link PlacedValues}. */
  List<double[]> plots(int most) throws IOException {
    double scale = survey.scale(columns, unitOfImage(), file);
    PlaceSample plots = new PlaceSample(most);
    reference
        .on(new PlacedValues(RasterValues.of(image)), notice -> {})
        .gather(() -> new Screened<>(plots, scale, ReferenceSurvey.MOST));
    return plots.rows();
  }

  /**
   * Goes through the usable places, whose truth has a plane for each of the {@link #columns}.
   *
   * @param unit that which the fractions are to have
   */
  public <T extends Overlay.Sums<T>> T gather(AbundanceUnit unit, Supplier<T> empty) {
    double scale = survey.scale(columns, unit, file);
    double most = scale != 1 || unit.fractions() ? ReferenceSurvey.MOST : Double.POSITIVE_INFINITY;
    Screened<T> screened = places.gather(() -> new Screened<>(empty.get(), scale, most));
    DoubleSummaryStatistics excess = screened.excess;
    long partial = screened.partial;
    long count = survey.places() - partial - excess.getCount();
    if ((double) excess.getCount() > Math.max(count == 0 ? 0 : 1, FEW * (double) survey.places())) {
      throw ReferenceSurvey.neither(excess.getMax(), file);
    }
    if (count == 0) {
      throw file.refuse("its fractions add up to less than --min-cover in every pixel");
    }
    if (excess.getCount() > 0) {
      notices.accept(
          Notice.note(
              "over-the-whole",
              Text.format(
                  "Leaving out the %,d place(s) at which %s gives a class far over 100%%, up to %.0f%%.",
                  excess.getCount(), file.name(), 100 * scale * excess.getMax())));
    }
    if (partial > 0) {
      notices.accept(
          Notice.note(
              "partly-covered",
              Text.format(
                  "Leaving out the %,d pixels in which the fractions of %s add up to less than %s; --min-cover 0 keeps them.",
                  partial, file.name(), leastCover)));
    }
    return screened.sums;
  }

  /** Passes on the usable places with their fractions scaled, and counts the others. */
  private final class Screened<T extends Overlay.Sums<T>> implements Overlay.Sums<Screened<T>> {
    private final T sums;
    private final double scale;
    private final double most;
    private final DoubleSummaryStatistics excess = new DoubleSummaryStatistics();
    private long partial;

    Screened(T sums, double scale, double most) {
      this.sums = sums;
      this.scale = scale;
      this.most = most;
    }

    @Override
    public void accept(Pairs run) {
      double[][] classes =
          Arrays.stream(columns).mapToObj(c -> run.truth()[c]).toArray(double[][]::new);
      for (int p = 0; p < run.count(); p++) {
        double sum = 0;
        double largest = 0;
        for (double[] plane : classes) {
          sum += plane[p];
          largest = Math.max(largest, plane[p]);
          plane[p] *= scale;
        }
        if (scale * largest > most) {
          excess.accept(largest);
          classes[0][p] = Double.NaN;
        } else if (leastCover > 0 && scale * sum < leastCover - 1e-6) {
          partial++;
          classes[0][p] = Double.NaN;
        }
      }
      Overlay.hand(new Pairs(run.id(), run.count(), classes, run.values()), sums);
    }

    @Override
    public Screened<T> merge(Screened<T> later) {
      sums.merge(later.sums);
      excess.combine(later.excess);
      partial += later.partial;
      return this;
    }
  }
}
