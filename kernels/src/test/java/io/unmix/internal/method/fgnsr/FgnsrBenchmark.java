package io.unmix.internal.method.fgnsr;

import dev.ludovic.netlib.blas.JavaBLAS;
import io.unmix.internal.math.pixels.ArrayPixels;
import io.unmix.internal.method.h2nmf.Preselection;
import io.unmix.internal.method.h2nmf.Router;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Seconds for 500 iterations on 500 centroids, and for as many dense products of that size. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 1)
@Measurement(iterations = 3)
@Fork(1)
public class FgnsrBenchmark {
  private static final int SIZE = 500;

  /** As for the fronts' benchmark. */
  @Param("")
  public String file;

  private double[][] centroids;
  private int rank;

  @Setup
  public void cluster() throws IOException {
    DoubleBuffer values = ByteBuffer.wrap(Files.readAllBytes(Path.of(file))).asDoubleBuffer();
    rank = (int) values.get();
    int bands = (int) values.get();
    values.position(2 + rank * bands);
    double[][] pixels = new double[values.remaining() / bands][bands];
    Arrays.stream(pixels).forEach(values::get);
    centroids =
        Arrays.copyOf(
            Preselection.means(ArrayPixels.of(pixels), Router.grow(pixels, rank, SIZE)).weighted(),
            SIZE);
  }

  @Benchmark
  public int[] fgnsr() {
    return Fgnsr.select(centroids, rank, FgnsrOptions.DEFAULT, 0);
  }

  @Benchmark
  public double[] products() {
    double[] left = new SplittableRandom(0).doubles(SIZE * SIZE).toArray();
    double[] product = new double[SIZE * SIZE];
    for (int i = 0; i < SIZE; i++) {
      JavaBLAS.getInstance()
          .dgemm("N", "N", SIZE, SIZE, SIZE, 1, left, SIZE, left, SIZE, 0, product, SIZE);
    }
    return product;
  }
}
