package io.unmix.internal.result;

import io.unmix.internal.report.Preview;
import io.unmix.internal.report.PreviewPlan;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.abundance.SolvedBlock;
import io.unmix.internal.stage.abundance.Tally;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import io.unmix.internal.zones.ZoneSums;
import io.unmix.internal.zones.Zones;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/**
 * Writes one partition's abundances and residuals, as little-endian float32. On a cluster they go
 * to files of this attempt's own, so that a repeated or speculative task disturbs nothing.
 *
 * @param bands the used bands, over which a residual is averaged
 * @param layers the scores alone; or the abundances, the residual and at most one further image
 * @param shared on one machine, the name of the one part that all partitions write into
 */
record PartWriter(
    Location scratch,
    int bands,
    int rank,
    List<Layer> layers,
    PreviewPlan plan,
    @Nullable String shared)
    implements Serializable {
  /** The file of one part of one image. */
  Location file(String part, String image) {
    return scratch.child(image + "-" + part);
  }

  Maps.Written write(Iterator<SolvedBlock> blocks, Zones zones) throws IOException {
    ZoneSums areas = new ZoneSums(zones, rank);
    Tally tally = Tally.ZERO;
    long pixels = 0;
    Preview preview = new Preview(plan, rank);
    SolvedBlock first = blocks.next();
    String part = part(first.firstPixel());
    try (OutputStream abundances = create(part, 0, first.firstPixel() * rank);
        OutputStream residuals = create(part, 1, first.firstPixel());
        OutputStream further =
            create(part, 2, first.firstPixel() * (first.layer().length / first.valid().length))) {
      for (SolvedBlock block = first;
          block != null;
          block = blocks.hasNext() ? blocks.next() : null) {
        // What is counted is what is written.
        block.roundToSinglePrecision();
        float[] errors = residuals(block);
        float[] values = rounded(block.abundances().values(), block.valid());
        abundances.write(bytes(values));
        areas.add(block.firstPixel(), values, MapLayout.NO_DATA);
        further.write(bytes(rounded(block.layer(), block.valid())));
        residuals.write(bytes(errors));
        tally = tally.plus(Tally.of(block));
        pixels += block.valid().length;
        preview.add(block, errors);
      }
    }
    return new Maps.Written(
        new ArrayList<>(List.of(new Parts.Part(part, pixels))), tally, preview, areas.sums());
  }

  /** The name of this attempt's part. */
  String part(long firstPixel) {
    return shared == null ? firstPixel + "-" + TaskContext.get().taskAttemptId() : shared;
  }

  /** Writes the whole of a part of one image. */
  void write(String part, String image, long valuesBefore, float[] values) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(1 << 18).order(ByteOrder.LITTLE_ENDIAN);
    try (OutputStream out = create(part, image, valuesBefore)) {
      for (int at = 0; at < values.length; at += bytes.capacity() / Float.BYTES) {
        int count = Math.min(bytes.capacity() / Float.BYTES, values.length - at);
        bytes.asFloatBuffer().put(values, at, count);
        out.write(bytes.array(), 0, count * Float.BYTES);
      }
    }
  }

  private OutputStream create(String part, int layer, long valuesBefore) throws IOException {
    return layer < layers.size()
        ? create(part, Words.of(layers.get(layer)), valuesBefore)
        : OutputStream.nullOutputStream();
  }

  private OutputStream create(String part, String image, long valuesBefore) throws IOException {
    Location file = file(part, image);
    return shared == null ? file.create() : file.writeAt(valuesBefore * Float.BYTES);
  }

  private static float[] rounded(double[] solved, boolean[] valid) {
    int width = solved.length / valid.length;
    float[] values = new float[solved.length];
    for (int at = 0; at < values.length; at++) {
      values[at] = (float) solved[at];
    }
    for (int p = 0; p < valid.length; p++) {
      if (!valid[p]) {
        Arrays.fill(values, p * width, (p + 1) * width, MapLayout.NO_DATA);
      }
    }
    return values;
  }

  private float[] residuals(SolvedBlock block) {
    float[] values = new float[block.valid().length];
    for (int p = 0; p < values.length; p++) {
      values[p] = block.valid()[p] ? (float) block.residual(p, bands) : MapLayout.NO_DATA;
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
