package io.unmix.studies;

import io.unmix.internal.math.linalg.NarrowPlanes;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.StoredValues;
import io.unmix.internal.math.vectorization.Vectorization;
import io.unmix.internal.method.h2nmf.ClusterSums;
import io.unmix.internal.method.h2nmf.Router;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.nnls.PixelSolver;
import io.unmix.internal.method.nnls.TabulatedPivoting;
import io.unmix.internal.method.salmon.FrontBlock;
import io.unmix.internal.method.salmon.PriceRange;
import io.unmix.internal.method.sparse.Arborescent;
import io.unmix.internal.method.sparse.FrontSolver;
import io.unmix.internal.method.sparse.Fronts;
import io.unmix.internal.method.sparse.Recovery;
import io.unmix.internal.method.sparse.SizeRange;
import io.unmix.internal.option.Settings;
import io.unmix.internal.option.Spelling;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The least that a job's passes do: the kernels alone work through a scene of {@code
 * scripts/bench}, without Spark, checks or a report. Takes the scene's data file, its endmembers,
 * an output file, and the price of a material with its cap on the error, so that nothing has to be
 * selected. Prints the warm seconds of each {@link Work}.
 */
record Probe(Path image, Dictionary dictionary, Path output, double price, double errorCap) {
  private static final int SAMPLES = 1000;
  private static final int WARM_UP = 4;
  private static final int ROUNDS = 5;
  private static final int SAMPLED_LINES = 32;

  /** How much of a job is done. */
  private enum Work {
    PROJECT,
    NNLS,
    SPARSE,
    CLUSTER
  }

  public static void main(String[] args) throws IOException {
    double[][] byBand =
        Files.readAllLines(Path.of(args[1])).stream()
            .skip(1)
            .map(
                line ->
                    Arrays.stream(line.split(","))
                        .skip(1)
                        .mapToDouble(Double::parseDouble)
                        .toArray())
            .toArray(double[][]::new);
    Probe probe =
        new Probe(
            Path.of(args[0]),
            Dictionary.of(Spectra.transpose(byBand)),
            Path.of(args[2]),
            Double.parseDouble(args[3]),
            Double.parseDouble(args[4]));
    for (Work work : Work.values()) {
      System.out.println(probe.median(work));
    }
  }

  private double median(Work work) throws IOException {
    int threads = Runtime.getRuntime().availableProcessors();
    Router router = work == Work.CLUSTER ? grow() : null;
    double[] seconds = new double[WARM_UP + ROUNDS];
    for (int round = 0; round < seconds.length; round++) {
      long start = System.nanoTime();
      IntStream.range(0, threads).parallel().forEach(first -> sweep(first, threads, work, router));
      seconds[round] = (System.nanoTime() - start) / 1e9;
    }
    Arrays.sort(seconds, WARM_UP, seconds.length);
    return seconds[WARM_UP + ROUNDS / 2];
  }

  private Router grow() throws IOException {
    List<double[]> sample = new ArrayList<>();
    try (FileChannel in = FileChannel.open(image)) {
      lines(in, 0, SAMPLES / SAMPLED_LINES)
          .forEachRemaining(
              line -> IntStream.range(0, SAMPLES).forEach(p -> sample.add(line.spectrum(p))));
    }
    return Router.grow(
        sample.toArray(double[][]::new),
        dictionary.rank(),
        new ExtractionOptions(Settings.none(Spelling.FLAGS)).clustersFor(dictionary.rank()));
  }

  private void sweep(int first, int step, Work work, Router router) {
    ByteBuffer maps =
        ByteBuffer.allocateDirect(4 * (dictionary.rank() + 1) * SAMPLES)
            .order(ByteOrder.LITTLE_ENDIAN);
    try (FileChannel in = FileChannel.open(image);
        FileChannel out =
            FileChannel.open(output, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      Iterator<PixelBlock> lines = lines(in, first, step);
      if (work == Work.CLUSTER) {
        new ClusterSums(router, dictionary.bands(), lines, (line, leaves) -> {}).means();
      }
      Function<Correlations, Abundances> solver = solver(work);
      while (lines.hasNext()) {
        PixelBlock line = lines.next();
        Abundances solved = solver.apply(dictionary.correlate(line));
        maps.clear();
        for (double value : solved.values()) {
          maps.putFloat((float) value);
        }
        for (double error : solved.errors()) {
          maps.putFloat((float) Math.sqrt(error / dictionary.bands()));
        }
        out.write(maps.flip(), line.firstPixel() / SAMPLES * maps.capacity());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Function<Correlations, Abundances> solver(Work work) {
    if (work == Work.SPARSE) {
      FrontSolver search =
          Arborescent.solver(
              Vectorization.chosen().lanes(),
              dictionary,
              new SizeRange(1, dictionary.rank()),
              Arborescent.DEFAULT_NODE_LIMIT);
      Recovery recovery = new Recovery(dictionary);
      return products -> {
        Fronts fronts = search.solve(products, PriceRange.at(price, errorCap));
        FrontBlock errors = new FrontBlock(0, fronts.errors(), errorCap);
        return recovery.apply(
            products, fronts.supports(p -> errors.cheapest(p, price * errors.unit(p))));
      };
    }
    PixelSolver solver = TabulatedPivoting.orActiveSet(dictionary);
    return products -> {
      Abundances solved = Abundances.zero(dictionary.rank(), SAMPLES);
      if (work == Work.NNLS) {
        solver.solveAll(products, solved);
      }
      return solved;
    };
  }

  private Iterator<PixelBlock> lines(FileChannel in, int first, int step) throws IOException {
    int bands = dictionary.bands();
    ByteBuffer stored =
        ByteBuffer.allocateDirect(2 * bands * SAMPLES).order(ByteOrder.LITTLE_ENDIAN);
    NarrowPlanes.Shorts numbers = NarrowPlanes.shorts(bands, SAMPLES, false);
    StoredValues values =
        new StoredValues(numbers, Spectra.filled(bands, 1e-4), new double[bands], null, null);
    boolean[] valid = new boolean[SAMPLES];
    Arrays.fill(valid, true);
    long count = in.size() / stored.capacity();
    return LongStream.iterate(first, line -> line < count, line -> line + step)
        .mapToObj(
            line -> {
              try {
                in.read(stored.clear(), line * stored.capacity());
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
              for (int band = 0; band < bands; band++) {
                stored
                    .rewind()
                    .asShortBuffer()
                    .get(band * SAMPLES, numbers.planes()[band], 0, SAMPLES);
              }
              return new PixelBlock(line * SAMPLES, values, valid);
            })
        .iterator();
  }
}
