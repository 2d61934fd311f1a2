package io.unmix.internal.result;

import io.unmix.internal.abundance.SolvedBlock;
import io.unmix.internal.abundance.Totals;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.TaskContext;

/**
 * Writes one partition's abundances and residuals, as little-endian float32, to files of this
 * attempt's own, so that a repeated or speculative task disturbs nothing.
 *
 * @param bands the used bands, over which a residual is averaged
 * @param fractions whether to rescale each pixel's abundances to add up to one
 */
record PartWriter(Location scratch, int bands, boolean fractions) implements Serializable {
  /** The attempts whose files hold the image, in its order, and what they add up to. */
  record Written(List<String> parts, Totals totals) implements Serializable {
    Written merge(Written later) {
      parts.addAll(later.parts);
      return new Written(parts, totals.plus(later.totals));
    }
  }

  /** The file of one part of one image. */
  Location file(String part, String image) {
    return scratch.child(image + "-" + part);
  }

  Written write(Iterator<SolvedBlock> blocks) throws IOException {
    String part = TaskContext.getPartitionId() + "-" + TaskContext.get().taskAttemptId();
    Totals totals = Totals.ZERO;
    try (OutputStream abundances = file(part, Maps.ABUNDANCES).create();
        OutputStream residuals = file(part, Maps.RESIDUAL).create()) {
      while (blocks.hasNext()) {
        SolvedBlock block = blocks.next();
        float[] values = abundances(block);
        abundances.write(bytes(values));
        residuals.write(bytes(residuals(block)));
        long nonzeros = 0;
        for (float value : values) {
          nonzeros += value > 0 ? 1 : 0;
        }
        totals =
            totals.plus(
                new Totals(
                    Totals.count(block.valid()),
                    block.energy(),
                    block.abundances().totalError(),
                    nonzeros,
                    block.unproven()));
      }
    }
    return new Written(new ArrayList<>(List.of(part)), totals);
  }

  private float[] abundances(SolvedBlock block) {
    int rank = block.abundances().rank();
    double[] solved = block.abundances().values();
    float[] values = new float[solved.length];
    for (int p = 0; p < block.valid().length; p++) {
      double sum = 0;
      for (int at = p * rank; fractions && at < (p + 1) * rank; at++) {
        sum += solved[at];
      }
      double scale = sum > 0 ? 1 / sum : 1;
      for (int at = p * rank; at < (p + 1) * rank; at++) {
        values[at] = block.valid()[p] ? (float) (scale * solved[at]) : MapLayout.NO_DATA;
      }
    }
    return values;
  }

  private float[] residuals(SolvedBlock block) {
    float[] values = new float[block.valid().length];
    for (int p = 0; p < values.length; p++) {
      values[p] =
          block.valid()[p]
              ? (float) Math.sqrt(block.abundances().errors()[p] / bands)
              : MapLayout.NO_DATA;
    }
    return values;
  }

  static byte[] bytes(float[] values) {
    ByteBuffer bytes =
        ByteBuffer.allocate(values.length * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asFloatBuffer().put(values);
    return bytes.array();
  }
}
