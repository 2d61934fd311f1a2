package io.unmix.internal.storage;

import io.unmix.error.BadInputException;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** The Hadoop settings that a run reads and writes with. It travels with the tasks. */
public final class Storage implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Pattern HAS_SCHEME = Pattern.compile("file:/.*|[A-Za-z][\\w+.-]+://.*");

  private static final int MOST_FACTS = 4096;

  private final UUID command = UUID.randomUUID();

  /** Only what differs from Hadoop's defaults, which are most of a configuration's size. */
  private final Map<String, String> settings = new HashMap<>();

  private transient @Nullable Configuration configuration;
  private transient @Nullable LocalDisk disk;
  private transient @Nullable Map<URI, List<String>> listings;

  /** What {@link Location#once} has learnt, for as long as the listings are kept. */
  transient volatile @Nullable SoftCache facts;

  /** Those of the job that is being opened on the driver, if one is. */
  transient volatile @Nullable Inputs inputs;

  /** Takes the settings of the driver. */
  public Storage(Configuration configuration) {
    this.configuration = configuration;
    for (Map.Entry<String, String> entry : configuration) {
      String[] sources = configuration.getPropertySources(entry.getKey());
      boolean standard = sources != null && sources[sources.length - 1].endsWith("-default.xml");
      if (!standard && !entry.getKey().startsWith("spark.")) {
        settings.put(entry.getKey(), entry.getValue());
      }
    }
  }

  /** The Hadoop configuration on this machine. */
  public synchronized Configuration configuration() {
    if (configuration == null) {
      configuration = new Configuration();
      settings.forEach(configuration::set);
    }
    return configuration;
  }

  FileSystem fileSystem(Path path) throws IOException {
    return "file".equals(path.toUri().getScheme())
        ? disk()
        : FileSystems.get(path, settings, configuration());
  }

  private synchronized LocalDisk disk() throws IOException {
    if (disk == null) {
      disk = new LocalDisk();
    }
    return disk;
  }

  /** Runs work that writes nothing, and meanwhile lists each directory only once. */
  public <T> T listingOnce(Supplier<T> work) {
    if (listings != null) {
      return work.get();
    }
    listings = new ConcurrentHashMap<>();
    facts = new SoftCache(MOST_FACTS);
    try {
      return work.get();
    } finally {
      listings = null;
      facts = null;
    }
  }

  /** Where to remember listings, by directory. */
  Map<URI, List<String>> listings() {
    Map<URI, List<String>> kept = listings;
    return kept == null ? new HashMap<>() : kept;
  }

  /** Tells this command from a later one, which may find other contents in the same files. */
  public UUID command() {
    return command;
  }

  /** The file or directory that a user named, made absolute so that executors find it too. */
  public Location resolve(String name) {
    try {
      if (name.matches("https?://.*")) {
        // Hadoop would take a query for a part of the path.
        return new Location(this, URI.create(name.replace(" ", "%20")));
      }
      // Hadoop would take the start of "scene 10:30.img" for a scheme.
      Path path = new Path(HAS_SCHEME.matcher(name).matches() ? name : withoutScheme(name));
      boolean local =
          path.toUri().getScheme() == null
              && "file".equals(FileSystem.getDefaultUri(configuration()).getScheme());
      return new Location(this, (local ? disk() : fileSystem(path)).makeQualified(path).toUri());
    } catch (IOException | RuntimeException e) {
      if (e.getCause() instanceof ClassNotFoundException) {
        throw new BadInputException(
            "'"
                + name
                + "' needs a file system that this Spark lacks ("
                + e.getCause().getMessage()
                + "). Add its connector, such as hadoop-aws for s3a:, as docs/cluster.md describes",
            e);
      }
      if (OutageException.isEvident(e)) {
        throw new OutageException(name, e);
      }
      throw new BadInputException("'" + name + "' is not a usable path: " + e.getMessage(), e);
    }
  }

  private static String withoutScheme(String name) {
    return name.isEmpty() || name.startsWith("/") ? name : "./" + name;
  }
}
