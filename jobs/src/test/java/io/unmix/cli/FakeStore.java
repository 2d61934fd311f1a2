package io.unmix.cli;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** The scheme {@code fake:}: local files as an object store that counts, and fails when told to. */
public final class FakeStore extends RawLocalFileSystem {
  static final String FLAGS = "--conf spark.hadoop.fs.fake.impl=" + FakeStore.class.getName();

  /** Those read, but not from a staging directory. */
  static final AtomicLong BYTES = new AtomicLong();

  /** Hears of each call, as in "rename /path". */
  static volatile Hook hook = (call, store) -> {};

  interface Hook {
    void before(String call, FakeStore store) throws IOException;
  }

  static String uri(java.nio.file.Path file) {
    return "fake://" + file;
  }

  private void hear(String call, Path path) throws IOException {
    hook.before(call + " " + path.toUri().getPath(), this);
  }

  @Override
  public URI getUri() {
    return URI.create("fake:///");
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {}

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    hear("list", path);
    FileStatus own = getFileStatus(path);
    return own.isFile() ? new FileStatus[] {own} : super.listStatus(path);
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    FileStatus local = super.getFileStatus(path);
    try {
      return new Tagged(
          local, Files.readAttributes(pathToFile(path).toPath(), "unix:ino,ctime").toString());
    } catch (NoSuchFileException e) {
      throw new FileNotFoundException(path.toString());
    }
  }

  /** A status with a tag that every writing of the file changes. */
  private static final class Tagged extends FileStatus implements EtagSource {
    private static final long serialVersionUID = 1;
    private final String tag;

    Tagged(FileStatus local, String tag) {
      super(
          local.getLen(),
          local.isDirectory(),
          1,
          1 << 20,
          local.getModificationTime(),
          local.getPath());
      this.tag = tag;
    }

    @Override
    public String getEtag() {
      return tag;
    }
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    hear("delete", path);
    return super.delete(path, recursive);
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    hear("rename", to);
    return super.rename(from, to);
  }

  @Override
  protected OutputStream createOutputStreamWithMode(
      Path path, boolean append, FsPermission permission) throws IOException {
    hear("create", path);
    OutputStream out = super.createOutputStreamWithMode(path, append, permission);
    try {
      hear("write", path);
    } catch (IOException e) {
      out.close();
      throw e;
    }
    return out;
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    return new FSDataInputStream(super.open(path, bufferSize)) {
      @Override
      public void readFully(long position, byte[] bytes, int offset, int length)
          throws IOException {
        hear("read", path);
        BYTES.addAndGet(path.toString().contains("/_unmix-") ? 0 : length);
        super.readFully(position, bytes, offset, length);
      }
    };
  }
}
