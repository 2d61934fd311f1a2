package io.unmix.internal.source;

import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;

/** The columns of the table. */
enum PixelColumn {
  LINE(DataTypes.IntegerType, false),
  SAMPLE(DataTypes.IntegerType, false),
  X(DataTypes.DoubleType, true),
  Y(DataTypes.DoubleType, true),
  SPECTRUM(DataTypes.createArrayType(DataTypes.DoubleType, false), true),
  FEATURES(SQLDataTypes.VectorType(), true),
  IMAGE(DataTypes.StringType, false);

  @SuppressWarnings("ImmutableEnumChecker") // Spark's types never change.
  private final DataType type;

  private final boolean nullable;

  PixelColumn(DataType type, boolean nullable) {
    this.type = type;
    this.nullable = nullable;
  }

  /** Whether the image's values must be read for it. */
  boolean needsPixels() {
    return this == SPECTRUM || this == FEATURES;
  }

  StructField field(List<Scene> scenes) {
    MetadataBuilder about = new MetadataBuilder();
    Scene first = scenes.get(0);
    if (this == FEATURES) {
      about.withMetadata(new AttributeGroup(Words.of(this), first.bands().length).toMetadata());
    }
    if (needsPixels()) {
      about.putLong("bandCount", first.info().bands());
      about.putLongArray(
          "bands", Arrays.stream(first.bands()).mapToLong(band -> band + 1L).toArray());
      Wavelengths wavelengths = first.wavelengths().inNanometres();
      if (wavelengths.known()) {
        about
            .putDoubleArray("wavelengths", wavelengths.centres())
            .putString("wavelengthUnit", wavelengths.unit());
      }
      if (wavelengths.widths().length > 0) {
        about.putDoubleArray("fwhm", wavelengths.widths());
      }
      if (!first.info().bandNames().isEmpty()) {
        about.putStringArray("bandNames", first.bandSet().usedNames().toArray(String[]::new));
      }
    } else if (this == X || this == Y) {
      List<String> systems =
          scenes.stream()
              .map(scene -> MapGrid.of(scene.info().georeference()).map(MapGrid::system).orElse(""))
              .distinct()
              .toList();
      if (systems.size() == 1 && !systems.get(0).isEmpty()) {
        about.putString("crs", systems.get(0));
      }
    }
    return DataTypes.createStructField(Words.of(this), type, nullable, about.build());
  }
}
