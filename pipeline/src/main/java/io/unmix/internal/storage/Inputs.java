package io.unmix.internal.storage;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.jspecify.annotations.Nullable;

/**
 * The files that a job reads, each with the version that it first saw. Every reader opens its files
 * through a {@link Location}, so none has to declare them.
 */
public final class Inputs {
  private static final boolean UNIX =
      java.nio.file.FileSystems.getDefault().supportedFileAttributeViews().contains("unix");

  private final Map<Location, String> versions = new ConcurrentHashMap<>();

  /** The directories of which only the parts that are among the versions are read. */
  private final Set<Location> partlyRead = ConcurrentHashMap.newKeySet();

  private final List<Check> checks = new CopyOnWriteArrayList<>();

  /** By canonical path, an input that would be lost with that file, link or directory. */
  private @Nullable Map<String, Location> dependents;

  /** Something that reads files. */
  public interface Work<T> {
    /** Opens files, and returns what it makes of them. */
    T run() throws IOException;
  }

  /** A test of a file that reading only a part of it leaves undone. */
  public interface Check {
    /** Refuses the file if it fails. */
    void run() throws IOException;
  }

  /** The files of several jobs together. */
  public static Inputs union(List<Inputs> parts) {
    Inputs all = new Inputs();
    for (Inputs part : parts) {
      all.versions.putAll(part.versions);
      all.partlyRead.addAll(part.partlyRead);
    }
    return all;
  }

  /** Does some work, and adds the files that are opened meanwhile. Only one may run at a time. */
  public <T> T during(Storage storage, Work<T> work) throws IOException {
    storage.inputs = this;
    try {
      return work.run();
    } catch (IOException | RuntimeException e) {
      explain(e);
      throw e;
    } finally {
      storage.inputs = null;
    }
  }

  /** Adds a file, or a directory with all that it holds. */
  public void add(Location input) throws IOException {
    if (!versions.containsKey(input)) {
      // The steps of a series share one store, which a batch walks once for all of them.
      versions.put(input, input.once("version", () -> versionOf(input)));
    }
  }

  /** Adds a check to the inputs of whichever job is opening a file. */
  public static void require(Location file, Check check) {
    Optional.ofNullable(file.storage().inputs).ifPresent(inputs -> inputs.checks.add(check));
  }

  /**
   * Tells whichever job is opening a directory which parts of it its tasks will read. Only those
   * are watched for changes, so that one step of a series does not look at the files of all others.
   */
  public static void readsOnly(Location directory, List<Location> parts) throws IOException {
    Inputs inputs = directory.storage().inputs;
    if (inputs != null) {
      for (Location part : parts) {
        inputs.add(part);
      }
      if (!parts.contains(directory)) {
        inputs.partlyRead.add(directory);
      }
    }
  }

  /** Stops a job that may have read two versions of a file. */
  public void checkUnchanged() throws IOException {
    for (Map.Entry<Location, String> seen : versions.entrySet()) {
      String now = partlyRead.contains(seen.getKey()) ? seen.getValue() : versionOf(seen.getKey());
      if (!now.equals(seen.getValue())) {
        throw OutageException.changed(seen.getKey(), now.isEmpty());
      }
      if (seen.getKey().isOnWeb()) {
        new WebFile(seen.getKey()).confirm();
      }
    }
  }

  /** Blames a failure on an input that has changed, if one has. */
  public void explain(Exception failure) {
    try {
      if (OutageException.behind(failure).isEmpty()) {
        checkUnchanged();
      }
    } catch (IOException e) {
      failure.addSuppressed(e);
    }
  }

  /** Stops a job whose reading is over, unless all was read from sound and unchanged files. */
  public void checkSound() throws IOException {
    for (Check check : checks) {
      check.run();
    }
    checkUnchanged();
  }

  /** Empty if there is no such file. */
  private static String versionOf(Location input) throws IOException {
    Optional<FileStatus> status = input.status();
    if (status.isEmpty() || status.get().isFile()) {
      return status.isEmpty() ? "" : input.canonical() + versionOf(input, status.get());
    }
    StringBuilder all = new StringBuilder(input.canonical());
    for (FileStatus file : input.walk()) {
      all.append(file.getPath()).append(versionOf(input, file));
    }
    return UUID.nameUUIDFromBytes(all.toString().getBytes(StandardCharsets.UTF_8)).toString();
  }

  /** A copy can be given any length and time, but not what else is taken here. */
  private static String versionOf(Location input, FileStatus file) throws IOException {
    Object unique = "";
    if (file instanceof EtagSource tagged) {
      unique = String.valueOf(tagged.getEtag());
    } else if (file instanceof HdfsFileStatus stored) {
      unique = stored.getFileId();
    } else if (input.isLocal() && UNIX) {
      java.nio.file.Path path = new File(file.getPath().toUri().getPath()).toPath();
      try {
        unique = Files.getAttribute(path, "unix:ctime");
      } catch (NoSuchFileException e) {
        return "";
      }
    }
    return " " + file.getLen() + " " + file.getModificationTime() + " " + unique;
  }

  /** Refuses to have a file or directory replaced or deleted if an input would go with it. */
  public synchronized void checkSpared(Location entry) {
    if (dependents == null) {
      dependents = dependents();
    }
    Location lost = dependents.get(entry.parent().canonical() + "/" + entry.name());
    if (lost != null) {
      throw lost.refuse(
          "the job reads this file, and its result would replace "
              + entry
              + ". Choose another --output, or read a copy");
    }
  }

  private Map<String, Location> dependents() {
    Map<String, Location> found = new HashMap<>();
    Set<Location> seen = new HashSet<>();
    for (Location input : versions.keySet()) {
      for (Location at = input; seen.add(at); at = at.parent()) {
        found.putIfAbsent(at.parent().canonical() + "/" + at.name(), input);
      }
      String target = input.canonical();
      for (int end = target.length(); end > 0; end = target.lastIndexOf('/', end - 1)) {
        found.putIfAbsent(target.substring(0, end), input);
      }
    }
    return found;
  }

  /** Refuses an output within an input, which every step of the job would change. */
  public void checkOutside(Location output) {
    String target = output.canonical() + "/";
    for (Location input : versions.keySet()) {
      if (target.startsWith(input.canonical() + "/")) {
        throw output.refuse(
            "the job reads " + input + ", so it cannot write there. Choose another --output");
      }
    }
  }
}
