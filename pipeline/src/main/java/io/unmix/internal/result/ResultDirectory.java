package io.unmix.internal.result;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.diagnostics.Verdict;
import io.unmix.error.BadInputException;
import io.unmix.internal.json.Json;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.stage.outcome.FoundEndmembers;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.OutageException;
import io.unmix.internal.summary.Summary;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * An output directory that a run has claimed. Files are staged in it and appear together at the
 * commit; closing it before that leaves everything as it was.
 */
public final class ResultDirectory implements Closeable {
  private final Destination destination;
  private final Location directory;
  private final List<String> files;
  private final Provenance provenance;
  private final Lease lease;
  private Checkpoint checkpoint;
  private boolean committing;

  private ResultDirectory(Destination destination, List<String> files, Provenance provenance)
      throws IOException {
    this.destination = destination;
    this.files = List.copyOf(files);
    this.provenance = provenance;
    directory = destination.directory();
    checkpoint = new Checkpoint(provenance.fingerprint(), destination.rerun().overwrite(), null);
    lease = new Lease(directory, destination.batch().map(BatchDirectory::lease).orElse(null));
  }

  /**
   * Claims a directory for a result with the given files. Only an earlier result is ever replaced.
   */
  public static ResultDirectory claim(
      Destination destination, List<String> files, Provenance provenance) {
    Location directory = destination.directory();
    Rerun rerun = destination.rerun();
    try {
      if (!rerun.overwrite() && !rerun.resume() && !Lease.contents(directory).isEmpty()) {
        throw inUse(directory);
      }
      provenance.inputs().checkOutside(directory);
      ResultDirectory result = new ResultDirectory(destination, files, provenance);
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
    if (destination.batch().isEmpty()) {
      BatchDirectory.checkIdleAbove(lease);
    }
    lease.check();
    List<Location> others = lease.deadIn(directory);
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
        Displaced.check(
            directory,
            Streams.joined(begun.get().files(), begun.get().obsolete()),
            destination.needed());
        unmarkBatch();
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
    Optional<StoredResult> stored = StoredResult.in(directory);
    boolean sameJob =
        resume && stored.isPresent() && stored.get().fingerprint().equals(checkpoint.fingerprint());
    if (!overwrite && !sameJob && !Lease.contents(directory).isEmpty()) {
      throw resume
          ? directory.refuse(
              (stored.isPresent() && !stored.get().isCurrent()
                      ? "holds a result of another version of Unmix"
                      : "holds files from other input or options")
                  + ", so --resume cannot use it. Choose another --output, or add --overwrite")
          : inUse(directory);
    }
    Displaced.obsolete(directory, files, destination.needed());
  }

  /** A batch's table no longer describes a result that another command replaces. */
  private void unmarkBatch() throws IOException {
    if (destination.batch().isEmpty() && !Lease.contents(directory).isEmpty()) {
      BatchDirectory.unmarkAbove(directory);
    }
  }

  /** The endmembers that an interrupted run of the same job found. */
  public Optional<FoundEndmembers> resumed() {
    return Optional.ofNullable(checkpoint.found());
  }

  /** Keeps the endmembers, for a run that resumes this one. */
  public void save(FoundEndmembers found) throws IOException {
    provenance.inputs().checkUnchanged();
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

  /** Blames a failure on a lost claim or a changed input, if there is one. */
  public void explain(Exception failure) throws IOException {
    if (OutageException.behind(failure).isEmpty()) {
      lease.check();
    }
    provenance.inputs().explain(failure);
  }

  /** Declares that resuming would fail again, so that closing leaves nothing behind. */
  public void forgetProgress() {
    checkpoint = new Checkpoint(checkpoint.fingerprint(), false, null);
  }

  /** The directory. */
  public Location location() {
    return directory;
  }

  /** The hash of its input and options. */
  public String fingerprint() {
    return provenance.fingerprint();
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
    return destination.rerun().acceptance().rejects(verdict);
  }

  /** Adds the summary to the staged files, and commits them. */
  public void commit(Summary summary) throws IOException {
    ObjectNode json = (ObjectNode) SummaryJson.write(summary);
    json.putObject(StoredResult.ORIGIN)
        .put("file", provenance.identity())
        .put("step", provenance.step())
        .put("method", provenance.method());
    ObjectNode sizes = json.putObject(StoredResult.MAP_BYTES);
    for (String name : files) {
      if (StoredResult.isMap(name)) {
        sizes.put(name, Displaced.size(staged(name)));
      }
    }
    staged(StoredResult.SUMMARY).write(Json.text(json));
    commit(Marker.of(rejects(summary.verdict())));
  }

  /** Replaces the earlier result, if any, by the staged files, which must all be complete. */
  void commit(Marker marker) throws IOException {
    provenance.inputs().checkSound();
    lease.check();
    // The user may have added files since the claim.
    List<String> obsolete = Displaced.obsolete(directory, files, destination.needed());
    unmarkBatch();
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
    lease.remove();
  }
}
