package io.unmix.examples;

import io.unmix.arrays.AbundanceSolver;
import io.unmix.arrays.EndmemberFinder;
import io.unmix.arrays.Unmixing;
import java.util.Arrays;

/** Finds materials and their sparse abundances in plain arrays, without Spark. */
public final class ArraysExample {
  private ArraysExample() {}

  /** Prints each pixel's abundances. */
  public static void main(String[] args) {
    for (double[] abundances : run().abundances()) {
      System.out.println(Arrays.toString(abundances));
    }
  }

  /** Soil, grass, water, and half soil with half grass. */
  public static Unmixing run() {
    double[][] pixels = {
      {0.12, 0.20, 0.27, 0.33},
      {0.04, 0.11, 0.05, 0.52},
      {0.08, 0.06, 0.03, 0.01},
      {0.08, 0.155, 0.16, 0.425}
    };
    double[][] endmembers = new EndmemberFinder().rank(3).extractor("spa").find(pixels);
    return new AbundanceSolver().maxMaterials(2).solve(endmembers, pixels);
  }
}
