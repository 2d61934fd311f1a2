package io.unmix.internal.method.mesma;

import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.vectorization.Vectorization;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.Classes;
import io.unmix.internal.stage.abundance.MesmaOptions;
import io.unmix.internal.stage.abundance.MesmaSolver;
import io.unmix.internal.stage.abundance.SolvedBlock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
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

/** Microseconds per pixel on one thread, from the bands on, for data that scripts/bench saves. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(MesmaBenchmark.PIXELS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
public class MesmaBenchmark {
  static final int PIXELS = 2048;

  /** Big-endian doubles: the spectra's number, the bands, their classes, themselves, the pixels. */
  @Param("")
  public String file;

  private MesmaSolver solver;
  private PixelBlock block;

  @Setup
  public void load() throws IOException {
    DoubleBuffer values = ByteBuffer.wrap(Files.readAllBytes(Path.of(file))).asDoubleBuffer();
    double[][] library = new double[(int) values.get()][(int) values.get()];
    List<String> classes =
        Stream.generate(() -> Double.toString(values.get())).limit(library.length).toList();
    Arrays.stream(library).forEach(values::get);
    double[][] pixels = new double[PIXELS][library[0].length];
    Arrays.stream(pixels).forEach(values::get);
    block = PixelBlock.of(0, pixels);
    solver =
        MesmaSolver.of(
            library,
            new double[library[0].length],
            Classes.sorted(classes),
            new MesmaOptions(Settings.NONE));
  }

  @Benchmark
  public SolvedBlock everyModel() {
    return solver.solve(Vectorization.chosen().lanes(), block, SolvedBlock.NOTHING);
  }
}
