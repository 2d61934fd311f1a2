package io.unmix.internal.math.pixels;

import io.unmix.internal.math.vectorization.Vectorization;
import java.io.Serializable;

/**
 * The kernels and the Java version that the executors compute with.
 *
 * @param vectorBits the width of the vector kernels, or 0 for the plain ones
 * @param reason why those
 */
public record Engine(int vectorBits, String reason, String java) implements Serializable {
  /** The engine of this JVM. */
  public static Engine here() {
    Vectorization chosen = Vectorization.chosen();
    return new Engine(chosen.lanes().vectorBits(), chosen.reason(), Runtime.version().toString());
  }

  /** The slower of the two. */
  public Engine merge(Engine other) {
    return other.vectorBits < vectorBits ? other : this;
  }
}
