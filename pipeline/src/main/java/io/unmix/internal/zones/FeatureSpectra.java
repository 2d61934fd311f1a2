package io.unmix.internal.zones;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.vector.VectorLayer;
import io.unmix.internal.library.Library;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.BlockReader;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Scene;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.ml.clustering.CentroidCluster;
import org.apache.commons.math3.ml.clustering.Clusterable;
import org.apache.commons.math3.ml.clustering.KMeansPlusPlusClusterer;
import org.apache.commons.math3.ml.distance.EuclideanDistance;
import org.apache.commons.math3.random.Well19937c;

/**
 * Takes spectra from an image: the pixel under each point, and for each polygon a few pixels that
 * represent its inner ones. Those are the pixels nearest to the centres of k-means clusters, of a
 * seeded sample.
 */
public final class FeatureSpectra {
  /** The polygons of a layer share this many spectra, though each has at least one. */
  private static final int SHARED = 96;

  private static final int MOST_PER_POLYGON = 8;
  private static final int CANDIDATES_PER_SPECTRUM = 32;

  /** Of a polygon that holds no whole pixel, those count that it covers nearly as well as any. */
  private static final double NEARLY = 0.9;

  private record Candidate(long pixel, double share, double lot) {}

  private final Scene scene;
  private final long seed;
  private final Map<Long, double[]> spectra = new HashMap<>();

  private FeatureSpectra(Scene scene, long seed) {
    this.scene = scene;
    this.seed = seed;
  }

  /**
   * A library on the scene's bands, with the features' attributes. Without a field of classes, a
   * polygon gives one spectrum.
   */
  public static Library of(
      Scene scene, VectorLayer layer, Optional<String> classes, long seed, Consumer<Notice> notices)
      throws IOException {

    List<Outline> outlines = Placement.of(layer, scene.info(), notices);
    long polygons = outlines.stream().filter(outline -> !outline.rings().isEmpty()).count();
    int each =
        classes.isEmpty()
            ? 1
            : (int) Math.max(1, Math.min(MOST_PER_POLYGON, SHARED / Math.max(1, polygons)));
    if (outlines.stream()
            .filter(outline -> outline.box().lines() > 0 && outline.box().samples() > 0)
            .count()
        > Limits.LIBRARY_SPECTRA) {
      throw layer
          .file()
          .refuse(
              "its features on the image are past the limit of "
                  + Limits.LIBRARY_SPECTRA
                  + " spectra. Keep fewer, or merge the polygons of each class");
    }
    FeatureSpectra training = new FeatureSpectra(scene, seed);
    List<List<Candidate>> candidates =
        outlines.stream()
            .map(
                outline ->
                    training.candidates(
                        outline,
                        outline.rings().isEmpty()
                            ? Limits.LIBRARY_SPECTRA
                            : each * CANDIDATES_PER_SPECTRUM))
            .toList();
    training.read(candidates.stream().flatMap(List::stream).mapToLong(Candidate::pixel));
    List<List<Candidate>> chosen =
        IntStream.range(0, outlines.size())
            .mapToObj(
                i -> {
                  List<Candidate> inner = training.inner(candidates.get(i));
                  return outlines.get(i).rings().isEmpty()
                      ? inner
                      : training.representatives(inner, each);
                })
            .toList();
    Placement.report(
        layer,
        chosen.stream().filter(List::isEmpty).count(),
        "the valid pixels",
        scene.info(),
        notices);
    List<List<Candidate>> purest =
        classes.map(field -> purest(chosen, layer.column(field, "--classes"))).orElse(chosen);
    warnOfMixed(layer, purest, notices);
    return training.library(layer, purest, classes, notices);
  }

  /** A class that has whole pixels takes no mixed ones. */
  private static List<List<Candidate>> purest(List<List<Candidate>> chosen, List<String> labels) {
    Set<String> whole =
        IntStream.range(0, chosen.size())
            .filter(i -> chosen.get(i).stream().anyMatch(pixel -> pixel.share == 1))
            .mapToObj(labels::get)
            .collect(Collectors.toSet());
    return IntStream.range(0, chosen.size())
        .mapToObj(
            i ->
                chosen.get(i).stream()
                    .filter(pixel -> pixel.share == 1 || !whole.contains(labels.get(i)))
                    .toList())
        .toList();
  }

  /** What each feature's spectra are called. */
  public static List<String> names(VectorLayer layer, Optional<String> classes) {
    Optional<List<String>> given =
        layer.column("name").or(() -> classes.map(field -> layer.column(field, "--classes")));
    return IntStream.range(0, layer.features().size())
        .mapToObj(
            i ->
                given
                    .map(all -> all.get(i))
                    .filter(name -> !name.isEmpty())
                    .orElse("feature " + (i + 1)))
        .toList();
  }

  private static void warnOfMixed(
      VectorLayer layer, List<List<Candidate>> chosen, Consumer<Notice> notices) {
    int[] mixed =
        IntStream.range(0, chosen.size())
            .filter(i -> chosen.get(i).stream().anyMatch(pixel -> pixel.share < 1))
            .toArray();
    if (mixed.length > 0) {
      notices.accept(
          Notice.warning(
              "mixed-training",
              Text.format(
                  "%d polygon(s) of %s hold no whole pixel, such as feature %d, so their spectra are mixed. They come from the pixels that are covered best, by %.0f%% at the least.",
                  mixed.length,
                  layer.file().name(),
                  mixed[0] + 1,
                  100
                      * chosen.stream()
                          .flatMap(List::stream)
                          .mapToDouble(Candidate::share)
                          .min()
                          .orElseThrow())));
    }
  }

  /** The pixels that are covered best, drawn by lot among equals. */
  private List<Candidate> candidates(Outline outline, int most) {
    SplittableRandom lots = new SplittableRandom(seed);
    PriorityQueue<Candidate> best =
        new PriorityQueue<>(
            Comparator.comparingDouble(Candidate::share).thenComparingDouble(Candidate::lot));
    outline.cover(
        (line, sample, share) -> {
          best.add(
              new Candidate(
                  (long) line * scene.info().samples() + sample, share, lots.nextDouble()));
          if (best.size() > most) {
            best.remove();
          }
        });
    return best.stream().sorted(Comparator.comparingLong(Candidate::pixel)).toList();
  }

  /** Keeps the spectra of those that are valid. */
  private void read(LongStream pixels) throws IOException {
    Map<Long, TreeSet<Long>> lines =
        pixels
            .boxed()
            .collect(
                Collectors.groupingBy(
                    pixel -> pixel / scene.info().samples(),
                    TreeMap::new,
                    Collectors.toCollection(TreeSet::new)));
    for (TreeSet<Long> line : lines.values()) {
      try (BlockReader reader = scene.readAround(line.first(), line.last() + 1, 0)) {
        reader.forEachRemaining(
            block -> {
              for (long pixel :
                  line.subSet(block.firstPixel(), block.firstPixel() + block.pixels())) {
                int place = (int) (pixel - block.firstPixel());
                if (block.valid()[place]) {
                  spectra.put(pixel, block.spectrum(place));
                }
              }
            });
      }
    }
  }

  private double[] spectrum(Candidate candidate) {
    return Objects.requireNonNull(spectra.get(candidate.pixel));
  }

  /** A polygon's rim is mixed, and does not stand in for inner pixels that are invalid. */
  private List<Candidate> inner(List<Candidate> all) {
    double best = all.stream().mapToDouble(Candidate::share).max().orElse(0);
    return all.stream()
        .filter(candidate -> spectra.containsKey(candidate.pixel))
        .filter(candidate -> candidate.share >= (best == 1 ? 1 : NEARLY * best))
        .toList();
  }

  /**
   * A cluster far below its share of the pixels is something else within the polygon, such as a car
   * on a lawn.
   */
  private List<Candidate> representatives(List<Candidate> inner, int most) {
    int count =
        (int)
            Math.min(
                most,
                inner.stream()
                    .map(candidate -> Arrays.hashCode(spectrum(candidate)))
                    .distinct()
                    .count());
    if (count == 0) {
      return inner;
    }
    List<CentroidCluster<Clusterable>> clusters =
        new KMeansPlusPlusClusterer<Clusterable>(
                count, 30, new EuclideanDistance(), new Well19937c(seed))
            .cluster(
                inner.stream().<Clusterable>map(candidate -> () -> spectrum(candidate)).toList());
    return clusters.stream()
        .filter(cluster -> 4 * count * cluster.getPoints().size() >= inner.size())
        .map(
            cluster ->
                Collections.min(
                    inner,
                    Comparator.comparingDouble(
                        candidate ->
                            new EuclideanDistance()
                                .compute(spectrum(candidate), cluster.getCenter().getPoint()))))
        .distinct()
        .sorted(Comparator.comparingLong(Candidate::pixel))
        .toList();
  }

  private Library library(
      VectorLayer layer,
      List<List<Candidate>> chosen,
      Optional<String> classes,
      Consumer<Notice> notices) {
    List<String> names = names(layer, classes);
    int[] features =
        IntStream.range(0, chosen.size())
            .flatMap(i -> chosen.get(i).stream().mapToInt(pixel -> i))
            .toArray();
    ImageInfo image = scene.info();
    double[][] values =
        chosen.stream()
            .flatMap(List::stream)
            .map(
                candidate -> {
                  double[] all = Spectra.filled(image.bands(), Double.NaN);
                  for (int b = 0; b < scene.bands().length; b++) {
                    all[scene.bands()[b]] = spectrum(candidate)[b];
                  }
                  return all;
                })
            .toArray(double[][]::new);
    notices.accept(
        Notice.note(
            "training",
            "Taking "
                + values.length
                + " spectra of "
                + image.file().name()
                + " at the features of "
                + layer.file().name()
                + "."));
    return new Library(
            layer.file(),
            Arrays.stream(features).mapToObj(names::get).toList(),
            values,
            image.wavelengths(),
            IntStream.rangeClosed(1, image.bands()).toArray(),
            true)
        .with(layer.attributes(features, classes.orElse("")));
  }
}
