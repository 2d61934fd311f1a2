package io.unmix.cli;

import org.apache.spark.sql.SparkSession;

/** Spark SQL for the tests. Closing the session stops Spark. */
final class Sql {
  private Sql() {}

  static SparkSession start() {
    return SparkSession.builder()
        .master("local[2]")
        .config("spark.ui.enabled", false)
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.sql.shuffle.partitions", 2)
        .getOrCreate();
  }
}
