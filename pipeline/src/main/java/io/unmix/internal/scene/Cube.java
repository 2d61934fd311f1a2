package io.unmix.internal.scene;

import io.unmix.internal.math.linalg.NarrowPlanes;
import java.nio.ByteBuffer;

/**
 * The stored numbers of a region, in any order of the three axes. Steps are in bytes.
 *
 * @param bytes the numbers, with the byte order set; its position is that of the first of them
 */
public record Cube(ByteBuffer bytes, SampleType type, int lineStep, int sampleStep, int bandStep)
    implements Window {
  public void decode(int samples, int band, int firstPixel, int count, double[] out, int to) {
    for (int done = 0; done < count; ) {
      int run = Math.min(count - done, evenlySpaced(samples, firstPixel + done));
      type.decode(
          bytes, place(samples, band, firstPixel + done), step(samples), out, to + done, run);
      done += run;
    }
  }

  @Override
  public void copy(
      int samples, int band, int firstPixel, int count, NarrowPlanes out, int plane, int to) {
    for (int done = 0; done < count; ) {
      int run = Math.min(count - done, evenlySpaced(samples, firstPixel + done));
      type.copy(
          bytes,
          place(samples, band, firstPixel + done),
          step(samples),
          out,
          plane,
          to + done,
          run);
      done += run;
    }
  }

  /** Where bands lie together, a strip's bytes stay in the first-level cache for all of them. */
  @Override
  public int strip() {
    return bandStep < sampleStep ? 64 : Integer.MAX_VALUE;
  }

  private int step(int samples) {
    return samples == 1 ? lineStep : sampleStep;
  }

  private int evenlySpaced(int samples, int pixel) {
    return samples == 1 || lineStep == samples * sampleStep
        ? Integer.MAX_VALUE
        : samples - pixel % samples;
  }

  private int place(int samples, int band, int pixel) {
    return bytes.position()
        + band * bandStep
        + pixel / samples * lineStep
        + pixel % samples * sampleStep;
  }
}
