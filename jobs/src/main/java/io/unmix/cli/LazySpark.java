package io.unmix.cli;

import io.unmix.error.BadInputException;
import io.unmix.internal.passes.Progress;
import java.util.function.Supplier;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Starts Spark when it is first needed, and stops it again. */
final class LazySpark implements Supplier<JavaSparkContext>, AutoCloseable {
  private final SparkConf conf;
  private final Progress progress;
  private @Nullable JavaSparkContext context;

  LazySpark(SparkConf conf, Progress progress) {
    this.conf = conf;
    this.progress = progress;
  }

  @Override
  public JavaSparkContext get() {
    if (context == null) {
      progress.stage("Starting Spark");
      context = start();
    }
    return context;
  }

  private JavaSparkContext start() {
    try {
      return new JavaSparkContext(conf);
    } catch (Exception e) {
      // Scala throws checked exceptions without declaring them.
      if (e instanceof IllegalArgumentException
          || String.valueOf(e.getMessage()).contains("Master URL")) {
        throw new BadInputException(
            "Spark refuses its settings (" + e.getMessage() + "). Check --master and --conf", e);
      }
      throw e;
    }
  }

  @Override
  public void close() {
    if (context != null) {
      context.close();
    }
  }
}
