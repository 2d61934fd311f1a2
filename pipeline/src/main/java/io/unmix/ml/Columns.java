package io.unmix.ml;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.recipe.ArraySpectra;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.DenseMatrix;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Reads the parameters of a stage that describe its data. */
final class Columns {
  private Columns() {}

  static void setDefaults(UnmixerParams stage) {
    stage.setDefault(stage.inputCol(), "features");
    stage.setDefault(stage.outputCol(), "abundances");
    stage.setDefault(stage.residualCol(), "residual");
  }

  static double[][] spectra(Matrix matrix) {
    if (matrix.numRows() == 0 || matrix.numCols() == 0 || !PixelBlock.isValid(matrix.toArray())) {
      throw new BadInputException("the endmembers must be finite, and not empty");
    }
    return Products.unflatten(matrix.toArray(), matrix.numCols(), matrix.numRows());
  }

  static Matrix matrix(double[][] spectra) {
    return new DenseMatrix(
        spectra[0].length, spectra.length, Products.flatten(spectra, 0, spectra.length));
  }

  /** Some spectra of a stage, with its names and classes. */
  static ArraySpectra table(UnmixerParams stage, Param<Matrix> spectra, Wavelengths wavelengths) {
    return new ArraySpectra(
        "the " + spectra.name(),
        spectra(stage.getOrDefault(spectra)),
        texts(stage, stage.names()),
        texts(stage, stage.classes()),
        wavelengths);
  }

  static List<String> texts(UnmixerParams stage, StringArrayParam param) {
    return stage.isSet(param) ? List.of(stage.getOrDefault(param)) : List.of();
  }

  /** The length of a column's vectors, if its metadata says which bands they hold. */
  static OptionalInt statedSize(StructField column) {
    Metadata about = column.metadata();
    int size =
        about.contains("wavelengths")
            ? about.getDoubleArray("wavelengths").length
            : about.contains("bands") ? about.getLongArray("bands").length : 0;
    return size > 0 ? OptionalInt.of(size) : OptionalInt.empty();
  }

  /** Whether the data source has read a column, and so has set its invalid pixels to null. */
  static boolean isOfImage(StructField column) {
    return column.metadata().contains("bandCount");
  }

  /** The bands of a column of vectors of some length, as the data source states them. */
  static BandSet bands(StructField column, int size) {
    Metadata about = column.metadata();
    String owner = "column '" + column.name() + "'";
    int[] used =
        about.contains("bands")
            ? Arrays.stream(about.getLongArray("bands"))
                .mapToInt(number -> (int) number - 1)
                .toArray()
            : IntStream.range(0, size).toArray();
    if (used.length != size) {
      throw new BadInputException(
          owner + " has " + size + " bands, but its metadata numbers " + used.length);
    }
    Function<String, double[]> numbers =
        key -> about.contains(key) ? about.getDoubleArray(key) : new double[0];
    return BandSet.ofUsed(
        owner,
        about.contains("bandCount") ? (int) about.getLong("bandCount") : used[size - 1] + 1,
        used,
        new Wavelengths(
            numbers.apply("wavelengths"),
            numbers.apply("fwhm"),
            about.contains("wavelengthUnit") ? about.getString("wavelengthUnit") : ""),
        about.contains("bandNames") ? List.of(about.getStringArray("bandNames")) : List.of());
  }

  /**
   * The column that a name means to Spark, which ignores letter case unless it is told otherwise.
   */
  static Optional<StructField> find(StructType schema, String name) {
    return Arrays.stream(schema.fields()).filter(field -> same(field.name(), name)).findFirst();
  }

  private static boolean same(String one, String other) {
    return SQLConf.get().caseSensitiveAnalysis() ? one.equals(other) : one.equalsIgnoreCase(other);
  }

  /** A column's name as Spark takes it, whatever characters it has. */
  static String quoted(String name) {
    return "`" + name.replace("`", "``") + "`";
  }

  static void requireVectors(UnmixerParams stage, Param<String> column, StructType input) {
    String name = stage.getOrDefault(column);
    if (find(input, name)
        .filter(field -> field.dataType().equals(SQLDataTypes.VectorType()))
        .isEmpty()) {
      throw new BadInputException(
          column.name()
              + " '"
              + name
              + "' must be a column of ml.linalg vectors in "
              + input.catalogString());
    }
  }

  static StructType schema(UnmixerParams stage, StructType input) {
    requireVectors(stage, stage.inputCol(), input);
    String abundances = stage.getOrDefault(stage.outputCol());
    String residual = stage.getOrDefault(stage.residualCol());
    if (find(input, abundances).isPresent()
        || find(input, residual).isPresent()
        || same(abundances, residual)) {
      throw new BadInputException(
          "outputCol and residualCol must name two new columns, got '"
              + abundances
              + "' and '"
              + residual
              + "'");
    }
    StructType output = input.add(abundances, SQLDataTypes.VectorType());
    output = residual.isEmpty() ? output : output.add(residual, DataTypes.DoubleType);
    if (!OptionParams.settings(stage, OptionParams.SOLVING).get(AbundanceOptions.UNCERTAINTY)) {
      return output;
    }
    String deviations = abundances + "_uncertainty";
    if (find(output, deviations).isPresent()) {
      throw new BadInputException(
          "the uncertainty needs a new column '" + deviations + "', and that exists");
    }
    return output.add(deviations, SQLDataTypes.VectorType());
  }
}
