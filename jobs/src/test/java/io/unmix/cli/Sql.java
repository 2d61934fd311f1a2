package io.unmix.cli;

import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Spark for the tests, which share one context until a command needs its own. */
final class Sql {
  private static JavaSparkContext context;

  private Sql() {}

  static synchronized JavaSparkContext context() {
    if (context == null || context.sc().isStopped()) {
      context =
          new JavaSparkContext(
              new SparkConf()
                  .setMaster("local[2]")
                  .setAppName("tests")
                  .set("spark.ui.enabled", "false")
                  .set("spark.driver.host", "127.0.0.1")
                  .set("spark.sql.shuffle.partitions", "2"));
    }
    return context;
  }

  static SparkSession session() {
    SparkSession session =
        SparkSession.builder().sparkContext(context().sc()).getOrCreate().newSession();
    SparkSession.setActiveSession(session);
    return session;
  }

  /** Makes room for another context. */
  static synchronized void stop() {
    if (context != null) {
      context.close();
      context = null;
    }
  }

  static double[][] abundances(Dataset<Row> result) {
    return result.select("abundances").collectAsList().stream()
        .map(row -> row.<Vector>getAs(0).toArray())
        .toArray(double[][]::new);
  }
}
