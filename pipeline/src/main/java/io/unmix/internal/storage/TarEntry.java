package io.unmix.internal.storage;

import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;

/**
 * A tar archive as one directory of all its files, or one of those. Its scheme is the archive's,
 * after {@link #PREFIX}.
 */
record TarEntry(Location entry) implements ReadOnlyStore {
  static final String PREFIX = "tar+";

  private static final int BLOCK = 512;
  private static final SoftCache INDEXES = new SoftCache(64);

  private record Member(long start, long length) {}

  boolean isRoot() {
    return entry.name().toLowerCase(Locale.ROOT).endsWith(".tar");
  }

  Location archive() {
    String root = (isRoot() ? entry : entry.parent()).uri().toString();
    return new Location(entry.storage(), URI.create(root.substring(PREFIX.length())));
  }

  @Override
  public Optional<FileStatus> status() throws IOException {
    Optional<FileStatus> whole = archive().status();
    Member member =
        whole.isEmpty() ? null : isRoot() ? new Member(0, 0) : index().get(entry.name());
    long time = whole.map(FileStatus::getModificationTime).orElse(0L);
    return Optional.ofNullable(member)
        .map(found -> new FileStatus(found.length, isRoot(), 1, 0, time, entry.path()));
  }

  @Override
  public List<String> list() throws IOException {
    return isRoot() ? List.copyOf(index().keySet()) : List.of();
  }

  @Override
  public Ranges open() throws IOException {
    long start = Objects.requireNonNull(index().get(entry.name())).start;
    return Ranges.of(archive().openChunks(archive()), start);
  }

  private Map<String, Member> index() throws IOException {
    Location archive = archive();
    FileStatus status = archive.fileStatus();
    return INDEXES.get(
        List.of(archive.uri(), status.getLen(), status.getModificationTime()),
        () -> members(archive, status.getLen()));
  }

  private static Map<String, Member> members(Location archive, long length) throws IOException {
    Map<String, Member> members = new TreeMap<>();
    try (FSDataInputStream in = archive.open()) {
      for (long at = 0; at < length; ) {
        // The library would read through each member to reach the next header.
        in.seek(at);
        ArchiveInputStream<?> tar = new TarArchiveInputStream(in);
        ArchiveEntry header = tar.getNextEntry();
        if (header == null) {
          break;
        }
        Member member = new Member(at + tar.getBytesRead(), header.getSize());
        String name = header.getName().replaceFirst(".*/", "");
        if (member.start + member.length > length) {
          throw archive.refuse("the archive is truncated. Copy or download it again");
        }
        if (!header.isDirectory() && members.put(name, member) != null) {
          throw archive.refuse("it holds several files called " + name + ". Unpack it");
        }
        at = member.start + (member.length + BLOCK - 1) / BLOCK * BLOCK;
      }
    }
    return members;
  }
}
