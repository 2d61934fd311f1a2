package io.unmix.internal.spark;

import io.unmix.error.BadInputException;
import io.unmix.internal.scene.BlockReader;
import io.unmix.internal.scene.PixelBlock;
import io.unmix.internal.scene.Scene;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.SparkJobInfo;
import org.apache.spark.SparkStageInfo;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.TaskCompletionListener;

/** Runs the Spark jobs of one scene and times its stages. */
public final class Passes implements AutoCloseable {
  private static final long PROGRESS_SECONDS = 3;

  /** More partitions than this are merged in groups on the executors first. */
  private static final int DIRECT_MERGE = 128;

  private static final int MERGE_GROUPS = 64;

  private final JavaSparkContext spark;
  private final Progress progress;
  private final Map<String, Double> seconds = new LinkedHashMap<>();
  private final List<Runnable> releases = new ArrayList<>();
  private String stage = "";

  /** Combines the values of two partitions, the earlier one first. It may change that one. */
  public interface Merge<T> extends Serializable {
    /** The combined value. */
    T apply(T earlier, T later);
  }

  /** Reduces one partition's elements to a value. */
  public interface Fold<E, T> extends Serializable {
    /** The value of a partition. */
    T apply(Iterator<E> elements) throws IOException;
  }

  private record Indexed<T>(int index, T value) implements Serializable {}

  /** Uses a running Spark context, which stays the caller's. */
  public Passes(JavaSparkContext spark, Progress progress) {
    this.spark = spark;
    this.progress = progress;
  }

  /** The Spark context. */
  public JavaSparkContext spark() {
    return spark;
  }

  /** Passes a notice on to the user. */
  public void notice(String text) {
    progress.notice(text);
  }

  /** The time spent so far, by stage. */
  public Map<String, Double> seconds() {
    return Collections.unmodifiableMap(seconds);
  }

  /** Runs one stage. Its key names it in the summary, and its description to the user. */
  public <T> T stage(String key, String description, Supplier<T> work) {
    stage = description;
    progress.stage(description);
    long start = System.nanoTime();
    T result = work.get();
    seconds.merge(key, (System.nanoTime() - start) / 1e9, Double::sum);
    return result;
  }

  /** One partition for each of the numbers, holding just that number. */
  public JavaRDD<Integer> tasks(IntStream numbers) {
    List<Integer> list = numbers.boxed().collect(Collectors.toCollection(ArrayList::new));
    return spark.parallelize(list, list.size());
  }

  /** The scene's blocks. Each overwrites the one before it, so they must not be cached. */
  public JavaRDD<PixelBlock> blocks(Scene scene) {
    return tasks(IntStream.range(0, scene.partitions()))
        .flatMap(partition -> openInTask(scene, partition));
  }

  private static BlockReader openInTask(Scene scene, int partition) throws IOException {
    BlockReader reader = scene.read(partition);
    TaskCompletionListener closer =
        unused -> {
          try {
            reader.close();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    TaskContext.get().addTaskCompletionListener(closer);
    return reader;
  }

  /** Sends a value to each executor once. */
  public <T> Broadcast<T> broadcast(T value) {
    Broadcast<T> broadcast = spark.broadcast(value);
    releases.add(() -> broadcast.unpersist(false));
    return broadcast;
  }

  /** Keeps a data set until this is closed. */
  public <T> JavaRDD<T> keep(JavaRDD<T> data, String name, StorageLevel level) {
    releases.add(() -> data.unpersist(false));
    return data.setName(name).persist(level);
  }

  /** Folds each partition, and merges the values in an order that the cluster has no say in. */
  public <E, T> T aggregate(JavaRDD<E> data, Fold<E, T> fold, Merge<T> merge) {
    int partitions = data.getNumPartitions();
    JavaRDD<Indexed<T>> values =
        data.mapPartitionsWithIndex(
            (index, elements) -> List.of(new Indexed<>(index, fold.apply(elements))).iterator(),
            false);
    if (partitions > DIRECT_MERGE) {
      int groupSize = (partitions - 1) / MERGE_GROUPS + 1;
      values =
          values
              .groupBy(value -> value.index / groupSize, MERGE_GROUPS)
              .values()
              .map(group -> inOrder(group, merge));
    }
    return inOrder(collect(values), merge).value;
  }

  private static <T> Indexed<T> inOrder(Iterable<Indexed<T>> values, Merge<T> merge) {
    List<Indexed<T>> sorted = new ArrayList<>();
    values.forEach(sorted::add);
    sorted.sort(Comparator.comparingInt(Indexed::index));
    T merged = sorted.stream().map(Indexed::value).reduce(merge::apply).orElseThrow();
    return new Indexed<>(sorted.get(0).index, merged);
  }

  /** Runs one job and returns its elements in the order of the partitions. */
  public <T> List<T> collect(JavaRDD<T> data) {
    spark.setJobDescription(stage);
    spark.setCallSite(stage);
    JavaFutureAction<List<T>> job = data.collectAsync();
    spark.clearCallSite();
    spark.setJobDescription(null);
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
    progress.advance(done, Math.max(total, lastStageTasks));
  }

  /** A user's mistake that a task found stays a user's mistake. */
  private RuntimeException failure(ExecutionException e) {
    for (Throwable cause = e; cause != null; cause = cause.getCause()) {
      if (cause instanceof BadInputException bad) {
        return bad;
      }
    }
    return new IllegalStateException("a task failed in: " + stage, e.getCause());
  }

  /** Releases what was cached and broadcast. */
  @Override
  public void close() {
    releases.forEach(Runnable::run);
    releases.clear();
  }
}
