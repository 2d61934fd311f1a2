package io.unmix.internal.result;

import io.unmix.error.BadInputException;
import io.unmix.internal.storage.Location;
import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * An output directory that a run has claimed. Files are staged in it and appear together at the
 * commit; closing it before that leaves everything as it was.
 */
public final class ResultDirectory implements Closeable {
  /** The files that describe one result, and would mislead beside the next. */
  private static final Pattern RESULT_FILE = Pattern.compile("(abundances|residual|report)\\.\\w+");

  private final Location directory;
  private final List<String> files;
  private final List<Location> created = new ArrayList<>();
  private final Lease lease;
  private List<String> earlier = List.of();
  private boolean committing;

  private ResultDirectory(Location directory, List<String> files) throws IOException {
    this.directory = directory;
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
    lease = new Lease(directory);
  }

  /**
   * Claims the directory for a result with the given files.
   *
   * @param overwrite whether it may hold anything already. Only an earlier result is ever replaced
   */
  public static ResultDirectory claim(Location directory, List<String> files, boolean overwrite) {
    try {
      if (!overwrite && directory.list().stream().anyMatch(name -> !Lease.isStaging(name))) {
        throw inUse(directory);
      }
      ResultDirectory result = new ResultDirectory(directory, files);
      try {
        result.takeOver(overwrite);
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

  private void takeOver(boolean overwrite) throws IOException {
    List<Location> others =
        directory.list().stream()
            .filter(Lease::isStaging)
            .map(directory::child)
            .filter(other -> !other.equals(lease.staging()))
            .toList();
    for (Location other : others) {
      if (Lease.alive(other)) {
        throw directory.refuse(
            "another run is writing here. Wait for it, or for 90 seconds if it died on another machine, or choose another --output");
      }
    }
    for (Location other : others) {
      Commit.finish(other);
    }
    List<String> present =
        directory.list().stream().filter(name -> !Lease.isStaging(name)).toList();
    if (!overwrite && !present.isEmpty()) {
      throw inUse(directory);
    }
    earlier = Summary.filesOf(directory);
    for (String name : files) {
      if (present.contains(name) && !(earlier.contains(name) && directory.child(name).isFile())) {
        throw directory
            .child(name)
            .refuse(
                "this is not part of an earlier result, and --overwrite replaces nothing else. Move it away or choose another --output");
      }
    }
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

  /** Replaces the earlier result, if any, by the staged files, which must all be complete. */
  public void commit() throws IOException {
    if (!lease.held()) {
      throw new IOException("another run took over " + directory + " while this one seemed dead");
    }
    for (String name : files) {
      if (!staged(name).isFile()) {
        throw new FileNotFoundException(
            staged(name) + " is missing; all executors must see the output's file system");
      }
    }
    List<String> obsolete =
        earlier.stream()
            .filter(name -> !files.contains(name) && RESULT_FILE.matcher(name).matches())
            .toList();
    Commit.prepare(lease.staging(), files, obsolete);
    committing = true;
    lease.close();
    Commit.finish(lease.staging());
  }

  /** Without a commit, removes the staged files and the directories that were made for them. */
  @Override
  public void close() throws IOException {
    lease.close();
    if (committing) {
      return;
    }
    lease.staging().delete();
    for (Location made : created) {
      if (made.list().isEmpty()) {
        made.delete();
      }
    }
  }
}
