package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.job.BatchImages.Entry;
import io.unmix.internal.math.pixels.NothingToMap;
import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Location;
import io.unmix.internal.summary.Summary;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.hadoop.fs.FSError;

/** Does a batch's work image by image, so that a failure ends only its own image. */
final class BatchAttempts {
  private final Batch.Listener listener;
  private final List<Batch.Ending> endings = Collections.synchronizedList(new ArrayList<>());

  private final List<Batch.Ending> skipped = Collections.synchronizedList(new ArrayList<>());

  /** Some work for one image, which hands the image on. */
  interface Step {
    Entry apply(Entry entry) throws IOException;
  }

  BatchAttempts(Batch.Listener listener) {
    this.listener = listener;
  }

  /** Nothing if the work has failed, which is then reported. */
  <T> Optional<T> attempt(Location image, int step, Inputs.Work<T> work) {
    try {
      return Optional.of(work.run());
    } catch (NothingToMap e) {
      skipped.add(new Batch.Ending(image, step, Optional.empty(), Optional.of(e)));
      listener.notice(
          Notice.note(
              "image-skipped",
              "Leaving out "
                  + image.shownName()
                  + ", which has nothing to map: "
                  + e.getMessage()
                  + "."));
    } catch (IOException | RuntimeException e) {
      fail(image, step, e);
    } catch (OutOfMemoryError | FSError e) {
      fail(image, step, new IllegalStateException(e));
    }
    return Optional.empty();
  }

  /** The images that come through a step, one after the other. */
  List<Entry> each(List<Entry> entries, Step step) {
    return entries.stream().flatMap(entry -> attempt(entry, step).stream()).toList();
  }

  /** The images that come through a step, so many at once. */
  List<Entry> each(List<Entry> entries, int concurrency, Step step) throws InterruptedIOException {
    List<Entry> through = new ArrayList<>();
    ExecutorService pool = Executors.newFixedThreadPool(concurrency);
    try {
      List<Callable<Optional<Entry>>> work = new ArrayList<>();
      entries.forEach(entry -> work.add(() -> attempt(entry, step)));
      for (Future<Optional<Entry>> image : pool.invokeAll(work)) {
        image.get().ifPresent(through::add);
      }
      return through;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the batch was interrupted");
    } catch (ExecutionException e) {
      throw new IllegalStateException(e.getCause());
    } finally {
      pool.shutdownNow();
    }
  }

  private Optional<Entry> attempt(Entry entry, Step step) {
    return attempt(
        entry.path(),
        entry.step(),
        () -> {
          try {
            return step.apply(entry);
          } catch (NothingToMap e) {
            // Clouds and polygons may leave nothing. An image that is empty without them is at
            // fault.
            throw entry.scene().mask() == null
                ? new BadInputException(String.valueOf(e.getMessage()))
                : e;
          }
        });
  }

  void fail(Location image, int step, Exception cause) {
    endings.add(new Batch.Ending(image, step, Optional.empty(), Optional.of(cause)));
    listener.failed(image, cause);
  }

  void finish(Entry entry, Summary summary, Location directory) {
    endings.add(
        new Batch.Ending(entry.path(), entry.step(), Optional.of(summary), Optional.empty()));
    listener.finished(summary, directory);
  }

  /**
   * How the images have ended so far, in the order of their paths and steps. Those with nothing to
   * map count, as failures, only if all are such.
   */
  List<Batch.Ending> endings() {
    return (endings.isEmpty() ? skipped : endings)
        .stream()
            .sorted(
                Comparator.comparing((Batch.Ending ending) -> ending.image().toString())
                    .thenComparing(Batch.Ending::step))
            .toList();
  }
}
