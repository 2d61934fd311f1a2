package io.unmix.studies;

import io.unmix.internal.math.linalg.Ranks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.vectorization.Vectorization;
import io.unmix.internal.method.learning.Predictor;
import io.unmix.internal.model.Model;
import io.unmix.internal.model.ModelJson;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Prints the microseconds in which a learned model maps a pixel on one thread, once it is warm. */
public final class Prediction {
  private static final int ROUNDS = 41;

  private Prediction() {}

  /** Takes a {@code model.json}, and a file of pixels on its bands as big-endian doubles. */
  public static void main(String[] arguments) throws IOException {
    Model model = ModelJson.read(Files.readString(Path.of(arguments[0])), "the model");
    DoubleBuffer values =
        ByteBuffer.wrap(Files.readAllBytes(Path.of(arguments[1]))).asDoubleBuffer();
    int bands = model.endmembers().bands();
    double[][] pixels = new double[values.remaining() / bands][bands];
    Arrays.stream(pixels).forEach(values::get);
    List<PixelBlock> blocks = PixelBlock.of(0, pixels).pieces(Pixels.runLength(bands)).toList();
    Predictor predictor =
        new Predictor(model.learned().orElseThrow().regression(), Vectorization.chosen().lanes());
    int classes = model.endmembers().summed().size();
    double[] nanoseconds = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      long start = System.nanoTime();
      blocks.forEach(block -> predictor.predict(block, new double[classes * block.pixels()]));
      nanoseconds[round] = System.nanoTime() - start;
    }
    System.out.println(Ranks.select(nanoseconds, ROUNDS / 2) / 1000 / pixels.length);
  }
}
