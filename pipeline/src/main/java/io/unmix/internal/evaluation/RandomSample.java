package io.unmix.internal.evaluation;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.vector.VectorFile;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.LocalBlocks;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.storage.Location;
import io.unmix.internal.summary.Summary;
import io.unmix.internal.zones.AreaEstimate;
import io.unmix.internal.zones.Areas;
import io.unmix.internal.zones.Outline;
import io.unmix.internal.zones.ZoneSums;
import io.unmix.internal.zones.Zones;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Corrects a result's areas by plots that were placed at random.
 *
 * @param names of the classes
 * @param bands by class, those of the maps that add up to it
 */
record RandomSample(
    Location directory,
    Summary summary,
    Raster maps,
    List<String> names,
    int[][] bands,
    Consumer<Notice> notices) {
  private static final int MOST_PLOTS = 100_000;
  private static final int WINDOW_LINES = 512;

  /** For the whole map, and for each zone of the result's job that holds enough plots. */
  List<AreaEstimate> areas(KnownFractions known, VectorFile source, long count) throws IOException {
    check(known, source.file(), count);
    NavigableMap<Long, List<double[]>> plots =
        known.plots(MOST_PLOTS).stream()
            .collect(
                Collectors.groupingBy(
                    row -> TrainedPixels.key(row[row.length - 2], row[row.length - 1]),
                    TreeMap::new,
                    Collectors.toList()));
    new TrainedPixels(directory, summary, maps.info(), notices).refuse(source, plots.keySet());
    Zones zones = zones();
    // The sums are taken anew, since a table of areas may be empty or for zones that have changed.
    List<Areas.Row> rows = Areas.of(zones, sums(zones), names, true).rows();
    List<AreaEstimate> estimates = new ArrayList<>();
    for (int zone = 0; zone < zones.names().size(); zone++) {
      List<double[]> inside = inside(zones, zone, plots);
      for (int c = 0; c < bands.length && inside.size() >= AreaEstimate.LEAST_PLOTS; c++) {
        double[][] planes = Spectra.transpose(inside.toArray(double[][]::new));
        double[][] values = Arrays.copyOfRange(planes, bands.length, planes.length);
        double[] mapped = new Pairs(0, inside.size(), planes, values).sum(bands[c], values);
        estimates.add(AreaEstimate.of(rows.get(zone * bands.length + c), planes[c], mapped));
      }
    }
    int lacking = (rows.size() - estimates.size()) / bands.length;
    if (lacking > 0) {
      notices.accept(
          Notice.note(
              "zones-without-estimate",
              Text.format(
                  "%,d of the %,d zones hold fewer than %d plots, and get no estimate.",
                  lacking, zones.outlines().size(), AreaEstimate.LEAST_PLOTS)));
    }
    return estimates;
  }

  private void check(KnownFractions known, Location file, long count) {
    if (!known.unitOfImage().fractions()) {
      throw directory.refuse(
          "its abundances are not fractions, so it has no areas to correct. Run it with --cover");
    }
    if (count < AreaEstimate.LEAST_PLOTS || count > MOST_PLOTS) {
      throw file.refuse(
          Text.format(
              "it has %,d usable plot(s) on the map, and --random-sample takes from %d to %,d. Leave that option out to score the map alone",
              count, AreaEstimate.LEAST_PLOTS, MOST_PLOTS));
    }
    if (count > known.features()) {
      throw file.refuse(
          "its features cover several pixels each, which are no random sample. Give each plot as one point, or as one polygon with fields of fractions");
    }
  }

  private Zones zones() {
    if (!(summary.run().options().get("zones") instanceof String path)) {
      return Zones.of(maps.info());
    }
    Optional<String> field =
        Optional.ofNullable(summary.run().options().get("zoneField")).map(Object::toString);
    try {
      VectorFile.Wanted wanted = new VectorFile.Wanted(field.orElse(""), false);
      return Zones.of(
          maps.info(),
          VectorFile.of(path, directory.storage()).read(wanted, notices),
          field,
          notices);
    } catch (BadInputException e) {
      notices.accept(
          Notice.warning("zones-unread", "The zones get no estimates: " + e.getMessage() + "."));
      return Zones.of(maps.info());
    }
  }

  private static List<double[]> inside(
      Zones zones, int zone, NavigableMap<Long, List<double[]>> plots) {
    List<double[]> inside = new ArrayList<>();
    if (zone == 0) {
      plots.values().forEach(inside::addAll);
    } else {
      Outline.Span span =
          (line, from, to) ->
              plots
                  .subMap(TrainedPixels.key(line, from), TrainedPixels.key(line, to))
                  .values()
                  .forEach(inside::addAll);
      zones.outlines().get(zone - 1).scan(0, Integer.MAX_VALUE, span);
    }
    return inside;
  }

  private ZoneSums.Sums sums(Zones zones) {
    return LocalBlocks.of(
            IntStream.iterate(0, line -> line < maps.info().lines(), line -> line + WINDOW_LINES)
                .mapToObj(List::of)
                .toList())
        .aggregate(window -> sums(zones, window.next()), ZoneSums.Sums::merge);
  }

  private ZoneSums.Sums sums(Zones zones, int firstLine) throws IOException {
    int samples = maps.info().samples();
    int end = Math.min(maps.info().lines(), firstLine + WINDOW_LINES);
    int run = Math.min(samples, Overlay.RUN_PLACES);
    double[][] planes = new double[maps.info().bands()][run];
    ZoneSums sums = new ZoneSums(zones, bands.length);
    try (PixelValues.Reader reader = RasterValues.of(maps).open(end)) {
      for (int line = firstLine; line < end; line++) {
        for (int sample = 0; sample < samples; sample += run) {
          Pairs read = new Pairs(0, Math.min(run, samples - sample), planes, planes);
          reader.read(line, sample, read.count(), planes);
          sums.add((long) line * samples + sample, byClass(read), Float.MAX_VALUE);
        }
      }
    }
    return sums.sums();
  }

  /** By pixel, then class; the largest float for an invalid pixel. */
  private float[] byClass(Pairs run) {
    float[] values = new float[run.count() * bands.length];
    for (int c = 0; c < bands.length; c++) {
      double[] own = run.sum(bands[c], run.values());
      for (int p = 0; p < own.length; p++) {
        values[p * bands.length + c] =
            Double.isNaN(run.values()[0][p]) ? Float.MAX_VALUE : (float) own[p];
      }
    }
    return values;
  }
}
