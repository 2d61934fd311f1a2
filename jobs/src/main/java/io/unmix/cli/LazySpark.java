package io.unmix.cli;

import io.unmix.error.BadInputException;
import io.unmix.internal.georef.DatumShift;
import io.unmix.internal.stage.progress.Progress;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Starts Spark when it is first needed, or sooner where that saves time, and stops it again. */
final class LazySpark implements Supplier<JavaSparkContext>, AutoCloseable {
  private static final AtomicBoolean STARTED = new AtomicBoolean();

  /** Gives a context that its owner stops, so that many commands in one JVM start only one. */
  static volatile @Nullable Supplier<JavaSparkContext> lender;

  /** Whether a local context is left for the next command. A cluster gets its executors back. */
  static volatile boolean keeping;

  private static final AtomicReference<@Nullable Idle> IDLE = new AtomicReference<>();

  private record Idle(SparkConf conf, JavaSparkContext context) {}

  private final SparkConf conf;
  private final Progress progress;
  private @Nullable JavaSparkContext context;
  private boolean closed;

  LazySpark(SparkConf conf, Progress progress) {
    this.conf = conf;
    this.progress = progress;
    if (YarnDriver.isThisProcess()) {
      // YARN waits only spark.yarn.am.waitTime for it, and opening a batch can take longer.
      get();
    } else if (lender == null) {
      DatumShift.BEFORE_OPENING.set(() -> new Thread(this::startAside, "spark-start").start());
    }
  }

  /** Uses the time in which the register of datums is opened. */
  private synchronized void startAside() {
    try {
      if (!closed) {
        get();
      }
    } catch (RuntimeException e) {
      // The job will try again, and report the failure.
    }
  }

  @Override
  public synchronized JavaSparkContext get() {
    Supplier<JavaSparkContext> lent = lender;
    if (lent != null) {
      return lent.get();
    }
    Idle idle = IDLE.getAndSet(null);
    if (idle != null && Set.of(idle.conf().getAll()).equals(Set.of(conf.getAll()))) {
      context = idle.context();
    } else if (idle != null) {
      idle.context().close();
    }
    if (context == null) {
      progress.stage("Starting Spark");
      context = start();
      STARTED.set(true);
    }
    return context;
  }

  /** Starts and stops Spark as it was submitted, unless it has run in this JVM. */
  static void startOnce() {
    if (!STARTED.get()) {
      new JavaSparkContext(new SparkConf().set("spark.scheduler.minRegisteredResourcesRatio", "0"))
          .close();
    }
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
  public synchronized void close() {
    closed = true;
    if (context != null && keeping && context.isLocal() && !context.sc().isStopped()) {
      IDLE.set(new Idle(conf, context));
    } else if (context != null) {
      context.close();
    }
  }
}
