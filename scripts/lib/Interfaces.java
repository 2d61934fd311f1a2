import io.unmix.arrays.ArrayUnmixer;
import io.unmix.arrays.SpectralLibrary;
import io.unmix.ml.Unmixer;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.spark.ml.linalg.DenseMatrix;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** One job through a Java interface, for the benchmark: {@code source|ml|arrays IMAGE [TABLE]}. */
public final class Interfaces {
  private Interfaces() {}

  public static void main(String[] args) throws IOException {
    if (args[0].equals("arrays")) {
      double[][] spectra = spectra(args[2]);
      new ArrayUnmixer()
          .endmembers(new SpectralLibrary(spectra))
          .option("cover", true)
          .fit(rows(args[1], spectra[0].length))
          .abundances();
      return;
    }
    try (SparkSession spark =
        SparkSession.builder().master("local[*]").config("spark.ui.enabled", false).getOrCreate()) {
      Dataset<Row> pixels = spark.read().format("unmix").load(args[1]);
      Dataset<Row> wanted = pixels.select("spectrum");
      if (args[0].equals("ml")) {
        double[][] spectra = spectra(args[2]);
        double[] flat = Arrays.stream(spectra).flatMapToDouble(Arrays::stream).toArray();
        wanted =
            new Unmixer()
                .setEndmembers(new DenseMatrix(spectra[0].length, spectra.length, flat))
                .setOption("cover", true)
                .fit(pixels)
                .transform(pixels)
                .select("abundances");
      }
      wanted.write().format("noop").mode("overwrite").save();
    }
  }

  /** The pixels of a file that holds only their little-endian doubles. */
  private static double[][] rows(String file, int bands) throws IOException {
    try (FileChannel channel = FileChannel.open(Path.of(file))) {
      DoubleBuffer values =
          channel
              .map(FileChannel.MapMode.READ_ONLY, 0, channel.size())
              .order(ByteOrder.LITTLE_ENDIAN)
              .asDoubleBuffer();
      double[][] rows = new double[values.limit() / bands][bands];
      Arrays.stream(rows).forEach(values::get);
      return rows;
    }
  }

  /** The rows of a table whose first column names them. */
  private static double[][] spectra(String table) throws IOException {
    return Files.readAllLines(Path.of(table)).stream()
        .skip(1)
        .map(row -> Arrays.stream(row.split(",")).skip(1).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }
}
