package io.unmix.internal.storage;

import io.unmix.error.BadInputException;
import io.unmix.internal.secret.Secrets;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobPattern;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.jspecify.annotations.Nullable;

/** An absolute Hadoop path together with the settings to reach it. */
public record Location(Storage storage, URI uri) implements Serializable {
  private static final Set<String> DISKS = Set.of("file", "hdfs", "viewfs");

  /** What a shell hides, and what Hadoop and Unmix leave beside their output. */
  private static final Pattern HIDDEN =
      Pattern.compile(
          "\\..*|_(SUCCESS|temporary|(common_|spark_)?metadata|started|committed|unmix-|delta_log).*");

  /** A call to a file system. */
  interface Call<T> {
    T make() throws IOException;
  }

  /** Makes a call, and tells an outage from a fault of the path. */
  <T> T guarded(Call<T> call) throws IOException {
    try {
      return call.make();
    } catch (IOException e) {
      if (OutageException.explains(e, "file".equals(uri.getScheme()))) {
        throw new OutageException(this, e);
      }
      throw e;
    } catch (FSError e) {
      throw new OutageException(this, Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  /** Whether every read is a request of its own, which is slow to start and may be billed. */
  public boolean inObjectStore() {
    return !DISKS.contains(uri.getScheme().replace(TarEntry.PREFIX, ""));
  }

  /** Whether it is on this machine's own file system. */
  public boolean isLocal() {
    return "file".equals(uri.getScheme());
  }

  /** Whether it is an address on a web server, which has no directories to list. */
  public boolean isOnWeb() {
    return uri.getScheme().matches("https?");
  }

  /** This tar archive as a directory of its files. */
  public Location unpacked() {
    return new Location(storage, URI.create(TarEntry.PREFIX + uri));
  }

  /** Null where Hadoop has a client. */
  @Nullable ReadOnlyStore store() {
    return uri.getScheme().startsWith(TarEntry.PREFIX)
        ? new TarEntry(this)
        : isOnWeb() ? new WebFile(this) : null;
  }

  /** The Hadoop path. */
  public Path path() {
    return new Path(uri);
  }

  /** The file system that holds it. */
  public FileSystem fileSystem() throws IOException {
    if (store() != null) {
      throw refuse("a web server or an archive can only be read from. Name another place");
    }
    return storage.fileSystem(path());
  }

  /** The last part of the path. */
  public String name() {
    return path().getName();
  }

  /** The name as it may be shown. A slash within a query or a password does not start it. */
  public String shownName() {
    String shown = Secrets.masked(toString());
    return shown.substring(shown.lastIndexOf('/') + 1);
  }

  /** An entry of this directory. */
  public Location child(String name) {
    return signedAlike(new Path(path(), new Path(null, null, "./" + name)));
  }

  private Location signedAlike(Path other) {
    String query = uri.getRawQuery();
    return new Location(
        storage, query == null ? other.toUri() : URI.create(other.toUri() + "?" + query));
  }

  /** The directory that holds this; the root for the root. */
  public Location parent() {
    Path parent = path().getParent();
    if (store() instanceof TarEntry entry && entry.isRoot()) {
      return entry.archive().parent();
    }
    return parent == null ? this : signedAlike(parent);
  }

  /** One text for all spellings of this path: without local links, credentials or a port. */
  public String canonical() {
    if (!isLocal()) {
      String host =
          Objects.toString(uri.getAuthority(), "")
              .replaceFirst("^[^@]*:.*@", "")
              .replaceFirst(":\\d+$", "");
      return uri.getScheme() + "://" + host + uri.getPath().replaceFirst("/$", "");
    }
    try {
      return new File(uri.getPath()).toPath().toRealPath().toString().replaceFirst("/$", "");
    } catch (IOException | InvalidPathException absent) {
      return equals(parent()) ? "" : parent().canonical() + "/" + name();
    }
  }

  /** The status, or nothing if the path does not exist. */
  public Optional<FileStatus> status() throws IOException {
    ReadOnlyStore store = store();
    try {
      return store != null
          ? store.status()
          : Optional.of(guarded(() -> fileSystem().getFileStatus(path())));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  /** Whether the path exists. */
  public boolean exists() throws IOException {
    return status().isPresent();
  }

  /** Whether the path is an existing file. */
  public boolean isFile() throws IOException {
    return status().map(FileStatus::isFile).orElse(false);
  }

  /** The status of a file that must exist. */
  public FileStatus fileStatus() throws IOException {
    FileStatus status = status().orElseThrow(() -> refuse("no such file. Check the path"));
    if (status.isDirectory()) {
      throw refuse("this is a directory. Name the file itself");
    }
    return status;
  }

  /** The size of a file that must exist. */
  public long length() throws IOException {
    return fileStatus().getLen();
  }

  /** The names in this directory, sorted; none if it does not exist or is a file. */
  public List<String> list() throws IOException {
    List<String> names = storage.listings().get(uri);
    if (names == null) {
      ReadOnlyStore store = store();
      names = store != null ? store.list() : guarded(this::listNow);
      storage.listings().put(uri, names);
    }
    return names;
  }

  private List<String> listNow() throws IOException {
    if ("file".equals(uri.getScheme())) {
      // Hadoop's local listing fails on a directory in which any name holds a colon.
      String[] names = new File(uri.getPath()).list();
      return names == null ? List.of() : Arrays.stream(names).sorted().toList();
    }
    try {
      return Arrays.stream(fileSystem().listStatus(path()))
          .map(FileStatus::getPath)
          // A file lists itself.
          .filter(entry -> entry.depth() > path().depth())
          .map(Path::getName)
          .sorted()
          .toList();
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }

  /** This file, or all files below this directory, in the order of their paths. */
  public List<FileStatus> walk() throws IOException {
    return guarded(
        () -> {
          List<FileStatus> files = new ArrayList<>();
          if (isLocal() || store() != null) {
            // Hadoop's local walk starts a process for each file's permissions.
            Optional<FileStatus> own = status();
            own.filter(FileStatus::isFile).ifPresent(files::add);
            for (String name : list()) {
              files.addAll(child(name).walk());
            }
          } else if (exists()) {
            RemoteIterator<LocatedFileStatus> found = fileSystem().listFiles(path(), true);
            while (found.hasNext()) {
              files.add(found.next());
            }
          }
          files.sort(Comparator.comparing(FileStatus::getPath));
          return files;
        });
  }

  /** A hash of the names, lengths and times of this file, or of all files below this directory. */
  public String contentsHash() throws IOException {
    return once(
        "hash",
        () -> {
          StringBuilder all = new StringBuilder();
          for (FileStatus file : walk()) {
            all.append(
                file.getPath().getName()
                    + " "
                    + file.getLen()
                    + " "
                    + file.getModificationTime()
                    + "\n");
          }
          return UUID.nameUUIDFromBytes(all.toString().getBytes(StandardCharsets.UTF_8)).toString();
        });
  }

  /**
   * Something that is costly to learn of this file, and the same for every step of a series in it.
   * Within {@link Storage#listingOnce} it is worked out once and shared, so nobody may change it.
   */
  public <T, E extends Exception> T once(String fact, SoftCache.Loader<T, E> work) throws E {
    SoftCache facts = storage.facts;
    return facts == null ? work.load() : facts.get(List.of(uri, fact), work);
  }

  /** Whether this is a pattern such as {@code scenes/*.hdr}, and no file has that very name. */
  public boolean isPattern() throws IOException {
    return uri.getPath().chars().anyMatch(c -> "*?[{".indexOf(c) >= 0) && !exists();
  }

  /** The paths that a pattern matches, sorted; any other path stands for itself. */
  public List<Location> matches() throws IOException {
    if (!isPattern()) {
      return List.of(this);
    }
    List<Location> found = new ArrayList<>();
    try {
      GlobPattern pattern = new GlobPattern(name());
      for (Location directory : parent().isPattern() ? parent().matches() : List.of(parent())) {
        directory.list().stream()
            .filter(name -> pattern.matches(name) && !HIDDEN.matcher(name).matches())
            .map(directory::child)
            .forEach(found::add);
      }
    } catch (RuntimeException e) {
      throw e instanceof BadInputException
          ? e
          : refuse("this is neither a file nor a usable pattern", e);
    }
    if (found.isEmpty()) {
      throw refuse("no file matches this pattern");
    }
    return found;
  }

  /** Opens the file for reading. */
  public FSDataInputStream open() throws IOException {
    noteReading();
    return guarded(
        () ->
            inObjectStore() || store() != null
                ? new FSDataInputStream(new RangedInput(this, null))
                : fileSystem().open(path(), 1 << 16));
  }

  /**
   * Opens the file for a reader that may ask for a chunk again, which is then not downloaded again.
   *
   * @param array the file itself, or the directory whose files share a cache with it
   */
  public FSDataInputStream openChunks(Location array) throws IOException {
    noteReading();
    return inObjectStore()
        ? guarded(() -> new FSDataInputStream(new RangedInput(this, array)))
        : open();
  }

  /** Opens a {@link #isLocal local} file for reading long stretches. */
  public LocalStretches openStretches() throws IOException {
    noteReading();
    return guarded(() -> new LocalStretches(this));
  }

  private void noteReading() throws IOException {
    Inputs inputs = storage.inputs;
    if (inputs != null) {
      inputs.add(this);
    }
  }

  /** The first bytes of the file, at most {@code limit}. */
  public byte[] head(int limit) throws IOException {
    byte[] bytes = new byte[(int) Math.min(limit, length())];
    try (FSDataInputStream in = open()) {
      return guarded(
          () -> {
            in.readFully(0, bytes);
            return bytes;
          });
    }
  }

  /** The whole file, which is refused if it is longer than a file of its kind may be. */
  public byte[] readAll(int limit, String kind) throws IOException {
    if (length() > limit) {
      throw refuse(length() + " bytes is past the limit of " + (limit >> 20) + " MiB for " + kind);
    }
    return head(limit);
  }

  /** Creates or replaces the file, and any missing directories above it. */
  public OutputStream create() throws IOException {
    return new GuardedOutput(this, guarded(() -> fileSystem().create(path(), true, 1 << 16)));
  }

  /** Whether several writers can each fill a part of one file here. */
  public boolean writesInPlace() throws IOException {
    return fileSystem() instanceof LocalDisk;
  }

  /** Writes from some position on, where the storage {@link #writesInPlace can}. */
  public OutputStream writeAt(long position) throws IOException {
    return new GuardedOutput(
        this, guarded(() -> ((LocalDisk) fileSystem()).writeAt(path(), position)));
  }

  /** Writes the file as UTF-8. */
  public void write(String text) throws IOException {
    try (OutputStream out = create()) {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
  }

  /** Renames the file to a path that does not exist yet. */
  public void moveTo(Location target) throws IOException {
    if (!guarded(() -> fileSystem().rename(path(), target.path()))) {
      throw new IOException("could not rename " + this + " to " + target);
    }
  }

  /** Deletes the file, or the directory with all that it holds, if it exists. */
  public void delete() throws IOException {
    if (!guarded(() -> fileSystem().delete(path(), true)) && exists()) {
      throw new IOException("could not delete " + this);
    }
  }

  /** An exception that names this file and what is wrong with it. */
  public BadInputException refuse(String cause) {
    return new BadFileException(this, cause);
  }

  /**
   * An exception that names this file and the failure of a library that read it.
   *
   * @throws OutageException in its place, if the storage failed and the file is not to blame
   */
  public BadInputException refuse(String cause, Throwable failure) {
    Optional<OutageException> outage = OutageException.behind(failure);
    if (outage.isPresent() || OutageException.isEvident(failure)) {
      throw outage.orElseGet(() -> new OutageException(this, failure));
    }
    String detail = Objects.toString(failure.getMessage(), failure.getClass().getSimpleName());
    return new BadFileException(this, cause + " (" + detail + ")", failure);
  }

  @Override
  public String toString() {
    if (store() instanceof TarEntry entry) {
      return entry.archive() + (entry.isRoot() ? "" : "/" + name());
    }
    // Hadoop's text of a path leaves out the query.
    return isLocal() ? uri.getPath() : path().toString();
  }
}
