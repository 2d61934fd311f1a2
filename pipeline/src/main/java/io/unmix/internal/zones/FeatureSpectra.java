package io.unmix.internal.zones;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.vector.VectorLayer;
import io.unmix.internal.library.Library;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.recipe.ClassNames;
import io.unmix.internal.scene.BlockReader;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.text.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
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

  private record Candidate(int feature, long pixel, double share, double lot) {}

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
    long near =
        outlines.stream()
            .map(Outline::box)
            .filter(box -> box.lines() > 0 && box.samples() > 0)
            .count();
    if (near > Limits.LIBRARY_SPECTRA) {
      String past = "its features on the image are past the limit of " + Limits.LIBRARY_SPECTRA;
      throw layer.file().refuse(past + " spectra. Keep fewer, or merge the polygons of each class");
    }
    FeatureSpectra taken = new FeatureSpectra(scene, seed);
    List<List<Candidate>> candidates =
        IntStream.range(0, outlines.size())
            .mapToObj(i -> taken.candidates(i, outlines.get(i), each))
            .toList();
    taken.read(candidates.stream().flatMap(List::stream).mapToLong(Candidate::pixel));
    List<Candidate> chosen = new ArrayList<>();
    for (int i = 0; i < outlines.size(); i++) {
      List<Candidate> inner = taken.inner(candidates.get(i));
      chosen.addAll(outlines.get(i).rings().isEmpty() ? inner : taken.representatives(inner, each));
    }
    long missed = outlines.size() - chosen.stream().map(Candidate::feature).distinct().count();
    Placement.report(layer, missed, "the valid pixels", scene.info(), notices);
    keepWhole(
        chosen,
        classes.map(field -> layer.column(field, "--classes")).orElse(names(layer, classes)),
        layer);
    return taken.library(layer, chosen, classes, notices);
  }

  /** Refuses a class with only mixed pixels, all like which would be mapped as wholly of it. */
  private static void keepWhole(List<Candidate> chosen, List<String> labels, VectorLayer layer) {
    Map<String, String> mixed = new TreeMap<>();
    chosen.stream()
        .map(pixel -> labels.get(pixel.feature))
        .forEach(label -> mixed.putIfAbsent(ClassNames.key(label), Text.quote(label)));
    chosen.removeIf(pixel -> pixel.share < 1);
    chosen.forEach(pixel -> mixed.remove(ClassNames.key(labels.get(pixel.feature))));
    mixed.remove("");
    if (!mixed.isEmpty()) {
      throw layer
          .file()
          .refuse(
              "no polygon of "
                  + Words.listed(mixed.values(), 10)
                  + " holds a whole valid pixel, so the image has no pure spectrum of it. Give the polygons as --training, which learns from their share of each pixel, or mark pure pixels with points");
    }
  }

  /** What each feature's spectra are called. */
  public static List<String> names(VectorLayer layer, Optional<String> classes) {
    List<String> given =
        layer
            .column("name")
            .or(() -> classes.map(field -> layer.column(field, "--classes")))
            .orElse(Collections.nCopies(layer.features().size(), ""));
    return IntStream.range(0, given.size())
        .mapToObj(i -> given.get(i).isEmpty() ? "feature " + (i + 1) : given.get(i))
        .toList();
  }

  /** The pixels that are covered best, drawn by lot among equals, for so many spectra. */
  private List<Candidate> candidates(int feature, Outline outline, int wanted) {
    int most =
        outline.rings().isEmpty() ? Limits.LIBRARY_SPECTRA : wanted * CANDIDATES_PER_SPECTRUM;
    long samples = scene.info().samples();
    SplittableRandom lots = new SplittableRandom(seed);
    PriorityQueue<Candidate> best =
        new PriorityQueue<>(
            Comparator.comparingDouble(Candidate::share).thenComparingDouble(Candidate::lot));
    outline.cover(
        (line, sample, share) -> {
          best.add(new Candidate(feature, line * samples + sample, share, lots.nextDouble()));
          if (best.size() > most) {
            best.remove();
          }
        });
    return best.stream().sorted(Comparator.comparingLong(Candidate::pixel)).toList();
  }

  /** Keeps the spectra of those that are valid. */
  private void read(LongStream pixels) throws IOException {
    Map<Long, TreeSet<Long>> lines = new TreeMap<>();
    int samples = scene.info().samples();
    pixels.forEach(at -> lines.computeIfAbsent(at / samples, line -> new TreeSet<>()).add(at));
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
        .filter(candidate -> candidate.share == best)
        .toList();
  }

  /**
   * A cluster far below its share of the pixels is something else within the polygon, such as a car
   * on a lawn.
   */
  private List<Candidate> representatives(List<Candidate> inner, int most) {
    long different = inner.stream().map(it -> Arrays.hashCode(spectrum(it))).distinct().count();
    int count = (int) Math.min(most, different);
    if (count == 0) {
      return inner;
    }
    EuclideanDistance distance = new EuclideanDistance();
    List<Clusterable> points = inner.stream().<Clusterable>map(it -> () -> spectrum(it)).toList();
    return new KMeansPlusPlusClusterer<>(count, 30, distance, new Well19937c(seed))
        .cluster(points).stream()
            .filter(cluster -> 4 * count * cluster.getPoints().size() >= inner.size())
            .map(cluster -> cluster.getCenter().getPoint())
            .map(
                centre ->
                    Collections.min(
                        inner,
                        Comparator.comparingDouble(it -> distance.compute(spectrum(it), centre))))
            .distinct()
            .sorted(Comparator.comparingLong(Candidate::pixel))
            .toList();
  }

  private Library library(
      VectorLayer layer,
      List<Candidate> chosen,
      Optional<String> classes,
      Consumer<Notice> notices) {
    List<String> names = names(layer, classes);
    int[] features = chosen.stream().mapToInt(Candidate::feature).toArray();
    ImageInfo image = scene.info();
    double[][] values = new double[features.length][];
    for (int i = 0; i < values.length; i++) {
      values[i] = Spectra.filled(image.bands(), Double.NaN);
      for (int b = 0; b < scene.bands().length; b++) {
        values[i][scene.bands()[b]] = spectrum(chosen.get(i))[b];
      }
    }
    notices.accept(
        Notice.note(
            "training",
            Text.format(
                "Taking %d spectra of %s at the features of %s.",
                values.length, image.file().name(), layer.file().name())));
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
