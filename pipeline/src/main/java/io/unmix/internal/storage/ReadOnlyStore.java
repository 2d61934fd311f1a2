package io.unmix.internal.storage;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;

/** Files that Hadoop has no client for, and of which any range of bytes can be read. */
interface ReadOnlyStore {
  /** An opened file. */
  interface Ranges extends Closeable {
    void readFully(long at, byte[] bytes, int offset, int count) throws IOException;

    @Override
    default void close() throws IOException {}

    /** The bytes of a stream from some place on. */
    static Ranges of(FSDataInputStream in, long start) {
      return new Ranges() {
        @Override
        public void readFully(long at, byte[] bytes, int offset, int count) throws IOException {
          in.readFully(start + at, bytes, offset, count);
        }

        @Override
        public void close() throws IOException {
          in.close();
        }
      };
    }
  }

  Optional<FileStatus> status() throws IOException;

  List<String> list() throws IOException;

  Ranges open() throws IOException;
}
