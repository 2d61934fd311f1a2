package io.unmix.internal.method.sparse;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.vectorization.Lanes;
import io.unmix.internal.math.vectorization.Vectorization;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Dictionary;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** Microseconds per pixel on one thread, from the bands on, for pixels that scripts/bench saves. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(FrontsBenchmark.PIXELS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
public class FrontsBenchmark {
  static final int PIXELS = 16 * 2048;
  private static final int BLOCK = 2048;

  /** Big-endian doubles: the rank, the bands, the endmembers and then the pixels, row by row. */
  @Param("")
  public String file;

  private final Lanes lanes = Vectorization.chosen().lanes();
  private final List<double[][]> blocks = new ArrayList<>();
  private final boolean[] valid = new boolean[BLOCK];
  private Dictionary dictionary;
  private FrontSolver solver;

  @Setup
  public void load() throws IOException {
    DoubleBuffer values = ByteBuffer.wrap(Files.readAllBytes(Path.of(file))).asDoubleBuffer();
    double[][] endmembers = new double[(int) values.get()][(int) values.get()];
    Arrays.stream(endmembers).forEach(values::get);
    dictionary = Dictionary.of(endmembers);
    for (int i = 0; i < PIXELS / BLOCK; i++) {
      double[][] pixels = new double[BLOCK][dictionary.bands()];
      Arrays.stream(pixels).forEach(values::get);
      blocks.add(Spectra.transpose(pixels));
    }
    Arrays.fill(valid, true);
    solver =
        Arborescent.solver(
            lanes, dictionary, new SizeRange(1, dictionary.rank()), Arborescent.DEFAULT_NODE_LIMIT);
  }

  @Benchmark
  public void exactFronts(Blackhole sink) {
    blocks.forEach(planes -> sink.consume(solver.solve(dictionary.correlate(planes, valid))));
  }

  @Benchmark
  public void plainNnls(Blackhole sink) {
    blocks.forEach(
        planes -> sink.consume(ActiveSet.solve(dictionary, dictionary.correlate(planes, valid))));
  }
}
