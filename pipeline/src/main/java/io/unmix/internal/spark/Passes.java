package io.unmix.internal.spark;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.secret.Secrets;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.storage.ChunkCache;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.SparkJobInfo;
import org.apache.spark.SparkStageInfo;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;

/** Runs the Spark jobs of one image under the names of its stages. */
public final class Passes implements AutoCloseable {
  private static final long PROGRESS_SECONDS = 3;

  /** A slot takes about so many partitions in one or two tasks. */
  private static final int PARTITIONS_PER_SHARE = 8;

  /** The images that are being worked on. */
  private static final Set<Passes> OPEN = ConcurrentHashMap.newKeySet();

  private final JavaSparkContext spark;
  private final Stages stages;
  private final List<Runnable> releases = new ArrayList<>();

  /** Uses a running Spark context, which stays the caller's. */
  public Passes(JavaSparkContext spark, Stages stages) {
    this.spark = spark;
    this.stages = stages;
    OPEN.add(this);
  }

  /** The Spark context. */
  public JavaSparkContext spark() {
    return spark;
  }

  /**
   * How many tasks should share some partitions. A slot needs two to even out their lengths, unless
   * other images fill its gaps. On a cluster, more executors may be on their way, and only other
   * images' tasks would then keep them busy.
   */
  int tasksFor(int partitions) {
    boolean alone = OPEN.size() <= 1;
    if (alone && !spark.isLocal()) {
      return partitions;
    }
    int slots = spark.defaultParallelism();
    int perSlot = !alone && spark.isLocal() ? 1 : 2;
    return (Math.max(perSlot * slots, perSlot * partitions / PARTITIONS_PER_SHARE) + slots - 1)
        / slots
        * slots;
  }

  /** The stages. */
  public Stages stages() {
    return stages;
  }

  /** One partition for each of the numbers, holding just that number. */
  public JavaRDD<Integer> tasks(IntStream numbers) {
    List<Integer> list = numbers.boxed().collect(Collectors.toCollection(ArrayList::new));
    return spark.parallelize(list, list.size());
  }

  /** Runs one job with a task for each item, and returns the results in their order. */
  public <T, R> List<R> each(List<T> items, Function<T, R> task) {
    return items.isEmpty()
        ? List.of()
        : collect(spark.parallelize(new ArrayList<>(items), items.size()).map(task));
  }

  /** A data set as the kernels take it. */
  public <E> Blocks<E> blocks(JavaRDD<E> data) {
    return new SparkBlocks<E, E>(this, data, elements -> elements);
  }

  /** Caches some data until this is closed. */
  public <E> JavaRDD<E> keep(JavaRDD<E> data, String name, Blocks.Place place) {
    JavaRDD<Boxed<E>> kept =
        data.map(element -> new Boxed<>(0, element))
            .setName(name)
            .persist(
                switch (place) {
                  case MEMORY -> StorageLevel.MEMORY_ONLY();
                  case MEMORY_THEN_DISK -> StorageLevel.MEMORY_AND_DISK();
                  case DISK -> StorageLevel.DISK_ONLY();
                });
    releases.add(() -> kept.unpersist(false));
    return kept.map(boxed -> boxed.value);
  }

  /** Runs one job and returns its elements in the order of the partitions. */
  public <T> List<T> collect(JavaRDD<T> data) {
    String stage = Secrets.masked(stages.current());
    String earlier = spark.getLocalProperty("spark.job.description");
    spark.setJobDescription(stage);
    spark.setCallSite(stage);
    JavaFutureAction<List<T>> job = data.collectAsync();
    spark.clearCallSite();
    spark.setJobDescription(earlier);
    while (true) {
      try {
        return job.get(PROGRESS_SECONDS, TimeUnit.SECONDS);
      } catch (TimeoutException e) {
        reportProgress(job, data.getNumPartitions());
      } catch (InterruptedException e) {
        job.cancel(true);
        Thread.currentThread().interrupt();
        throw new IllegalStateException("interrupted in: " + stage, e);
      } catch (ExecutionException e) {
        throw failure(e);
      }
    }
  }

  private void reportProgress(JavaFutureAction<?> job, int lastStageTasks) {
    int done = 0;
    int total = 0;
    for (int id : job.jobIds()) {
      SparkJobInfo info = spark.statusTracker().getJobInfo(id);
      for (int stageId : info == null ? new int[0] : info.stageIds()) {
        SparkStageInfo state = spark.statusTracker().getStageInfo(stageId);
        done += state == null ? 0 : state.numCompletedTasks();
        total += state == null ? 0 : state.numTasks();
      }
    }
    stages.advance(done, Math.max(total, lastStageTasks), "tasks");
  }

  /** A user's mistake that a task found stays a user's mistake. */
  private RuntimeException failure(ExecutionException e) {
    for (Throwable cause = e; cause != null; cause = cause.getCause()) {
      if (cause instanceof BadInputException bad) {
        return bad;
      }
    }
    return new IllegalStateException(
        "a task failed in: " + Secrets.masked(stages.current()), e.getCause());
  }

  @Override
  public void close() {
    OPEN.remove(this);
    release();
  }

  /** Releases what was cached, so that idle executors can be given back. */
  public void release() {
    releases.forEach(Runnable::run);
    releases.clear();
    // On a cluster, an executor frees them when it meets the next image, or ends.
    if (OPEN.stream().allMatch(this::equals)) {
      ChunkCache.releaseIdle();
    }
  }

  /** A value as tasks get it. */
  public interface Shared<T> extends Supplier<T>, Serializable {}

  /**
   * A large value goes to each executor once, and stays until the release. A small one goes with
   * each task.
   */
  public <T extends Serializable> Shared<T> share(T value, boolean large) {
    if (!large) {
      return () -> value;
    }
    Broadcast<T> sent = spark.broadcast(value);
    releases.add(() -> sent.unpersist(false));
    return sent::value;
  }
}
