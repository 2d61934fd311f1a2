package io.unmix.internal.storage;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * The local file system without Hadoop's checksum files, which would litter results and make reads
 * fail after another program has changed a file.
 */
final class LocalDisk extends RawLocalFileSystem {
  LocalDisk() throws IOException {
    initialize(URI.create("file:///"), new Configuration(false));
  }

  /** Says why it fails, so that a full disk is not taken for a forbidden path. */
  @Override
  public boolean mkdirs(Path path) throws IOException {
    File directory = pathToFile(path);
    if (!directory.isDirectory()) {
      Files.createDirectories(directory.toPath());
    }
    return true;
  }

  /** Leaves permissions to the umask. Hadoop would start a chmod process for every new file. */
  @Override
  public void setPermission(Path path, FsPermission permission) {}

  /** Writes from some position on, into a file that other streams may be writing other parts of. */
  OutputStream writeAt(Path path, long position) throws IOException {
    mkdirs(path.getParent());
    FileChannel channel =
        FileChannel.open(
            pathToFile(path).toPath(), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    return Channels.newOutputStream(channel.position(position));
  }
}
