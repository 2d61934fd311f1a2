package io.unmix.internal.math.vectorization;

/**
 * Decides once per JVM between the vector and the plain loops.
 *
 * @param lanes the loops to use
 * @param reason why, in words for the user
 */
public record Vectorization(Lanes lanes, String reason) {
  /** The system property that forces the plain loops when it is {@code false}. */
  public static final String PROPERTY = "unmix.vector";

  private static final Vectorization CHOSEN = choose();

  /** The choice for this JVM. */
  public static Vectorization chosen() {
    return CHOSEN;
  }

  /** The plain loops, whatever the JVM offers. */
  public static Lanes plain() {
    return new PlainLanes();
  }

  private static Vectorization choose() {
    if ("false".equals(System.getProperty(PROPERTY))) {
      return new Vectorization(plain(), PROPERTY + " is false");
    }
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return new Vectorization(plain(), "the JVM lacks --add-modules=jdk.incubator.vector");
    }
    // Without the optimizing compiler the Vector API is far slower than plain loops.
    String mode = System.getProperty("java.vm.info", "");
    if (mode.contains("interpreted") || mode.contains("emulated-client")) {
      return new Vectorization(plain(), "the JVM's optimizing compiler is off");
    }
    if (!Fused.AVAILABLE) {
      return new Vectorization(plain(), "the JVM has no fused multiply-add on this processor");
    }
    try {
      Lanes lanes = new VectorLanes();
      return lanes.vectorBits() < 128
          ? new Vectorization(plain(), "the processor has no vector unit for doubles")
          : new Vectorization(lanes, "the Vector API is available");
    } catch (LinkageError e) {
      return new Vectorization(plain(), "this JVM's Vector API does not link: " + e);
    }
  }
}
