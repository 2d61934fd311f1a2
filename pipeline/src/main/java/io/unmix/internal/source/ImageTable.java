package io.unmix.internal.source;

import io.unmix.internal.scene.Scene;
import io.unmix.internal.secret.Secrets;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** Scenes with the same bands, as a row for each pixel. */
record ImageTable(List<Scene> scenes) implements SupportsRead {
  @Override
  public String name() {
    return Secrets.masked(
        "unmix " + scenes.get(0).info().file() + (scenes.size() > 1 ? " and others" : ""));
  }

  @Override
  @SuppressWarnings("deprecation") // Spark 3.5 requires it.
  public StructType schema() {
    return new StructType(
        Arrays.stream(PixelColumn.values())
            .map(column -> column.field(scenes))
            .toArray(StructField[]::new));
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    return new ImageScan(scenes, schema());
  }
}
