package io.unmix.internal.result;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.diagnostics.Verdict;
import io.unmix.error.BadInputException;
import io.unmix.internal.abundance.Layer;
import io.unmix.internal.passes.Streams;
import io.unmix.internal.passes.Words;
import io.unmix.internal.reports.FoundEndmembers;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.OutageException;
import io.unmix.internal.summary.Summary;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * An output directory that a run has claimed. Files are staged in it and appear together at the
 * commit; closing it before that leaves everything as it was.
 */
public final class ResultDirectory implements Closeable {

  /** The page that {@code evaluate} adds to a result. It goes with that result. */
  public static final String EVALUATION = "evaluation.html";

  /** The files that describe one result, and would mislead beside the next. */
  private static final Pattern RESULT_FILE =
      Pattern.compile(
          Arrays.stream(Layer.values())
              .map(Words::of)
              .collect(
                  Collectors.joining(
                      "|", "(", "|report|areas|detections|dominant|training)\\.[\\w.]+")));

  private final Location directory;
  private final List<String> files;
  private final List<Location> created = new ArrayList<>();
  private final Lease lease;
  private final Acceptance acceptance;
  private List<String> earlier = List.of();
  private Checkpoint checkpoint;
  private boolean committing;

  private ResultDirectory(
      Location directory, List<String> files, Checkpoint checkpoint, Acceptance acceptance)
      throws IOException {
    this.acceptance = acceptance;
    this.directory = directory;
    this.checkpoint = checkpoint;
    this.files = List.copyOf(files);
    Location existing = directory;
    for (;
        !existing.exists() && !existing.equals(existing.parent());
        existing = existing.parent()) {
      created.add(existing);
    }
    if (existing.isFile()) {
      throw existing.refuse("this is a file, but --output needs a directory there");
    }
    try {
      lease = new Lease(directory);
    } catch (OutageException e) {
      removeCreated();
      throw e;
    }
  }

  /**
   * Claims the directory for a result with the given files.
   *
   * @param rerun whether it may hold anything already. Only an earlier result is ever replaced
   * @param fingerprint of the run's input and options
   */
  public static ResultDirectory claim(
      Location directory, List<String> files, Rerun rerun, String fingerprint) {
    try {
      if (!rerun.overwrite()
          && !rerun.resume()
          && directory.list().stream().anyMatch(name -> !Lease.isStaging(name))) {
        throw inUse(directory);
      }
      ResultDirectory result =
          new ResultDirectory(
              directory,
              files,
              new Checkpoint(fingerprint, rerun.overwrite(), null),
              rerun.acceptance());
      try {
        result.takeOver(rerun);
      } catch (IOException | RuntimeException e) {
        result.close();
        throw e;
      }
      return result;
    } catch (IOException e) {
      throw directory.refuse("cannot be written. Choose another --output", e);
    }
  }

  private static BadInputException inUse(Location directory) {
    return directory.refuse(
        "the output already exists. Choose another --output, or replace it with --overwrite");
  }

  private void takeOver(Rerun rerun) throws IOException {
    List<Location> others =
        directory.list().stream()
            .filter(Lease::isStaging)
            .map(directory::child)
            .filter(other -> !other.equals(lease.staging()))
            .toList();
    for (Location other : others) {
      if (lease.sees(other)) {
        throw new OutageException(
            directory,
            "another run is writing here. Wait for it, or for 90 seconds if it died on another machine, or choose another --output");
      }
    }
    Checkpoint resumed = checkpoint;
    for (Location other : others) {
      Optional<Checkpoint> left = rerun.resume() ? Checkpoint.read(other) : Optional.empty();
      if (left.isPresent() && left.get().fingerprint().equals(resumed.fingerprint())) {
        resumed =
            new Checkpoint(
                resumed.fingerprint(),
                resumed.overwrite() || left.get().overwrite(),
                resumed.found() == null ? left.get().found() : resumed.found());
      }
      Lease.revoke(other);
      Optional<Commit> begun = Commit.begun(other);
      if (begun.isPresent()) {
        // If that result has lost a file, this run takes its place.
        begun.get().finish(lease);
      }
      // Its parts may be what fills the disk.
      Lease.abandon(other, Checkpoint.FILE);
    }
    checkReplaceable(resumed.overwrite(), rerun.resume());
    resumed.write(lease.staging());
    checkpoint = resumed;
    for (Location other : others) {
      other.delete();
    }
  }

  private void checkReplaceable(boolean overwrite, boolean resume) throws IOException {
    List<String> present =
        directory.list().stream().filter(name -> !Lease.isStaging(name)).toList();
    Optional<StoredResult> stored = StoredResult.in(directory);
    boolean sameJob =
        resume && stored.isPresent() && stored.get().fingerprint().equals(checkpoint.fingerprint());
    if (!overwrite && !sameJob && !present.isEmpty()) {
      throw resume
          ? directory.refuse(
              (stored.isPresent() && !stored.get().isCurrent()
                      ? "holds a result of another version of Unmix"
                      : "holds files from other input or options")
                  + ", so --resume cannot use it. Choose another --output, or add --overwrite")
          : inUse(directory);
    }
    earlier = stored.map(StoredResult::files).orElse(List.of());
    for (String name : files) {
      if (present.contains(name)
          && !(earlier.contains(name) && isReplaceable(directory.child(name)))) {
        throw directory
            .child(name)
            .refuse(
                "this is not part of an earlier result, and --overwrite replaces nothing else. Move it away or choose another --output");
      }
    }
  }

  /** Whether an entry has the form that Unmix gives to one of its name. */
  static boolean isReplaceable(Location entry) throws IOException {
    return entry.name().endsWith(".zarr") || entry.isFile();
  }

  /** The endmembers that an interrupted run of the same job found. */
  public Optional<FoundEndmembers> resumed() {
    return Optional.ofNullable(checkpoint.found());
  }

  /** Keeps the endmembers, for a run that resumes this one. */
  public void save(FoundEndmembers found) throws IOException {
    Checkpoint next = new Checkpoint(checkpoint.fingerprint(), checkpoint.overwrite(), found);
    next.write(lease.staging());
    checkpoint = next;
  }

  /** Drops the endmembers and the files that this run has made so far. */
  public void startAgain() throws IOException {
    checkpoint = new Checkpoint(checkpoint.fingerprint(), checkpoint.overwrite(), null);
    checkpoint.write(lease.staging());
    for (String name : files) {
      staged(name).delete();
    }
  }

  /** Declares that resuming would fail again, so that closing leaves nothing behind. */
  public void forgetProgress() {
    checkpoint = new Checkpoint(checkpoint.fingerprint(), false, null);
  }

  /** The directory. */
  public Location location() {
    return directory;
  }

  /** The names of the result's files. */
  public List<String> files() {
    return files;
  }

  /** Where to write a file of the result, or any scratch file under another name. */
  public Location staged(String name) {
    return lease.staging().child(name);
  }

  /** Where a file will be after the commit. */
  public Location published(Location file) {
    return file.parent().equals(lease.staging()) ? directory.child(file.name()) : file;
  }

  /** Whether a result with this verdict is marked as rejected. */
  public boolean rejects(Optional<Verdict> verdict) {
    return acceptance.rejects(verdict);
  }

  /** Adds the summary to the staged files, and commits them. */
  public void commit(Summary summary) throws IOException {
    ObjectNode json = (ObjectNode) SummaryJson.write(summary);
    ObjectNode sizes = json.putObject(StoredResult.MAP_BYTES);
    for (String name : files) {
      if (StoredResult.isMap(name)) {
        sizes.put(name, Commit.size(staged(name)));
      }
    }
    staged(StoredResult.SUMMARY).write(Json.text(json));
    commit(Marker.of(rejects(summary.verdict())));
  }

  /** Replaces the earlier result, if any, by the staged files, which must all be complete. */
  void commit(Marker marker) throws IOException {
    lease.check();
    List<String> obsolete =
        Streams.joined(
            earlier.stream()
                .filter(name -> !files.contains(name) && RESULT_FILE.matcher(name).matches())
                .toList(),
            earlier.isEmpty() ? List.of() : List.of(EVALUATION));
    Commit commit = Commit.prepare(lease.staging(), files, obsolete, marker);
    committing = true;
    Optional<String> lost = commit.finish(lease);
    lease.close();
    lease.staging().delete();
    if (lost.isPresent()) {
      throw new OutageException(
          staged(lost.get()), "it was lost or changed during the commit. Run again");
    }
  }

  /** Without a commit, removes all that was made, except a checkpoint with finished stages. */
  @Override
  public void close() throws IOException {
    lease.close();
    if (committing) {
      // The next run finishes the commit, and need not wait for this claim to run out.
      Lease.revoke(lease.staging());
      return;
    }
    if (checkpoint.found() != null) {
      Lease.abandon(lease.staging(), Checkpoint.FILE);
      return;
    }
    lease.staging().delete();
    removeCreated();
  }

  private void removeCreated() throws IOException {
    for (Location made : created) {
      if (made.list().isEmpty()) {
        made.delete();
      }
    }
  }
}
