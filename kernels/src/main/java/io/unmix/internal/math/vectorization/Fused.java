package io.unmix.internal.math.vectorization;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/**
 * Multiplies and adds in one step where the processor can. Elsewhere {@link Math#fma} would take a
 * thousand times as long, so the two are rounded separately.
 */
public final class Fused {
  static final boolean AVAILABLE = available();

  private Fused() {}

  private static boolean available() {
    try {
      HotSpotDiagnosticMXBean jvm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return jvm != null && Boolean.parseBoolean(jvm.getVMOption("UseFMA").getValue());
    } catch (IllegalArgumentException | LinkageError anotherJvm) {
      return false;
    }
  }

  /** {@code sum + a * b}. */
  public static double add(double sum, double a, double b) {
    return AVAILABLE ? Math.fma(a, b, sum) : sum + a * b;
  }
}
