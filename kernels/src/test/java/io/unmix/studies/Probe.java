package io.unmix.studies;

import io.unmix.internal.linalg.NarrowPlanes;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.nnls.Abundances;
import io.unmix.internal.nnls.Correlations;
import io.unmix.internal.nnls.Dictionary;
import io.unmix.internal.nnls.PixelSolver;
import io.unmix.internal.nnls.TabulatedPivoting;
import io.unmix.internal.passes.PixelBlock;
import io.unmix.internal.passes.StoredValues;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The least that a dense job does: the kernels alone read, project, solve and write a scene of
 * {@code scripts/bench}, without Spark, checks or a report. Takes the scene's data file, its
 * endmembers and an output file. Prints the warm seconds without and with NNLS.
 */
record Probe(Path image, Dictionary dictionary, Path output) {
  private static final int SAMPLES = 1000;
  private static final int WARM_UP = 4;
  private static final int ROUNDS = 5;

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
        new Probe(Path.of(args[0]), Dictionary.of(Spectra.transpose(byBand)), Path.of(args[2]));
    System.out.println(probe.median(false) + " " + probe.median(true));
  }

  private double median(boolean solves) {
    int threads = Runtime.getRuntime().availableProcessors();
    double[] seconds = new double[WARM_UP + ROUNDS];
    for (int round = 0; round < seconds.length; round++) {
      long start = System.nanoTime();
      IntStream.range(0, threads).parallel().forEach(first -> sweep(first, threads, solves));
      seconds[round] = (System.nanoTime() - start) / 1e9;
    }
    Arrays.sort(seconds, WARM_UP, seconds.length);
    return seconds[WARM_UP + ROUNDS / 2];
  }

  private void sweep(int first, int step, boolean solves) {
    int bands = dictionary.bands();
    ByteBuffer stored =
        ByteBuffer.allocateDirect(2 * bands * SAMPLES).order(ByteOrder.LITTLE_ENDIAN);
    ByteBuffer maps =
        ByteBuffer.allocateDirect(4 * (dictionary.rank() + 1) * SAMPLES)
            .order(ByteOrder.LITTLE_ENDIAN);
    NarrowPlanes.Shorts numbers = NarrowPlanes.shorts(bands, SAMPLES, false);
    boolean[] valid = new boolean[SAMPLES];
    Arrays.fill(valid, true);
    PixelBlock block =
        new PixelBlock(
            0,
            new StoredValues(numbers, Spectra.filled(bands, 1e-4), new double[bands], null, null),
            valid);
    PixelSolver solver = TabulatedPivoting.orActiveSet(dictionary);
    try (FileChannel in = FileChannel.open(image);
        FileChannel out =
            FileChannel.open(output, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      for (long line = first; in.read(stored.clear(), line * stored.capacity()) > 0; line += step) {
        for (int band = 0; band < bands; band++) {
          stored.rewind().asShortBuffer().get(band * SAMPLES, numbers.planes()[band], 0, SAMPLES);
        }
        Correlations products = block.correlate(dictionary);
        Abundances solved = Abundances.zero(dictionary.rank(), SAMPLES);
        if (solves) {
          solver.solveAll(products, solved);
        }
        maps.clear();
        for (double value : solved.values()) {
          maps.putFloat((float) value);
        }
        for (double error : solved.errors()) {
          maps.putFloat((float) Math.sqrt(error / bands));
        }
        out.write(maps.flip(), line * maps.capacity());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
