package io.unmix.cli;

import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.storage.Storage;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that reach Spark and Hadoop. */
final class SparkFlags {
  private static final String JARS = "spark.jars";

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "Spark master (default: that of spark-submit, or local[*]).")
  private @Nullable String master;

  @Option(
      names = "--conf",
      paramLabel = "KEY=VALUE",
      description = "A Spark setting; spark.hadoop.* reaches Hadoop. Repeatable.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(names = "--verbose", description = "Show Spark's log, and the stack trace of a failure.")
  private boolean verbose;

  private SparkConf configuration() {
    SparkConf conf = new SparkConf().setIfMissing("spark.master", "local[*]");
    if (conf.get("spark.app.name", Main.class.getName()).equals(Main.class.getName())) {
      conf.setAppName("unmix");
    }
    String submitted = conf.get(JARS, "");
    settings.forEach(conf::set);
    // Spark's Kryo, a common default of clusters, cannot write records.
    conf.set("spark.serializer", "org.apache.spark.serializer.JavaSerializer");
    if (master != null) {
      conf.setMaster(master);
    }
    boolean local = conf.get("spark.master").startsWith("local");
    // The launcher has put the jar on the class path, so a local run need not copy it.
    String needed = local && Boolean.getBoolean("unmix.launcher") ? "" : submitted;
    conf.set(
        JARS,
        Stream.of(settings.getOrDefault(JARS, ""), needed)
            .filter(jars -> !jars.isEmpty())
            .collect(Collectors.joining(",")));
    if (local) {
      // Nothing outside this process needs to reach a local run.
      conf.setIfMissing("spark.driver.host", "127.0.0.1").setIfMissing("spark.ui.enabled", "false");

    } else {

      // Spark 4 adds the module itself, and Spark 3.5 does not.
      String options = "spark.executor.extraJavaOptions";
      conf.set(options, (conf.get(options, "") + " --add-modules=jdk.incubator.vector").strip());
    }
    return conf;
  }

  /** The file systems as Spark would set them up, without starting it. */
  Storage storage() {
    if (verbose) {
      MaskingWriter.maskLog();
      Configurator.setRootLevel(Level.INFO);
    }
    return storage(settings);
  }

  /** The storage under some Spark settings. */
  static Storage storage(Map<String, String> settings) {
    SparkConf conf = new SparkConf();
    settings.forEach(conf::set);
    // Besides spark.hadoop.*, this takes AWS credentials from the environment.
    return new Storage(SparkHadoopUtil.get().newConfiguration(conf));
  }

  /** Spark with these settings, not yet started. */
  LazySpark lazily(Progress progress) {
    return new LazySpark(configuration(), progress);
  }
}
