package io.unmix.examples;

import io.unmix.ml.Unmixer;
import java.io.IOException;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Unmixes a DataFrame in a Spark ML pipeline, which it saves and loads again. */
public final class PipelineExample {
  private PipelineExample() {}

  /** Takes a directory for the model. */
  public static void main(String[] args) throws IOException {
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[*]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .getOrCreate()) {
      run(spark, args[0]).show(false);
    }
  }

  /** Eleven pixels from pure soil to pure grass. */
  public static Dataset<Row> run(SparkSession spark, String directory) throws IOException {
    Dataset<Row> pixels =
        spark
            .range(11)
            .selectExpr(
                "id",
                "0.20 - 0.009 * id AS green",
                "0.27 - 0.022 * id AS red",
                "0.33 + 0.019 * id AS infrared");
    PipelineStage[] stages = {
      new VectorAssembler()
          .setInputCols(new String[] {"green", "red", "infrared"})
          .setOutputCol("features"),
      new Unmixer().setRank(2).setExtractor("spa").setMaxMaterials(2)
    };
    new Pipeline().setStages(stages).fit(pixels).write().overwrite().save(directory);
    return PipelineModel.load(directory).transform(pixels).select("id", "abundances", "residual");
  }
}
