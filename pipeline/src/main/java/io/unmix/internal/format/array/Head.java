package io.unmix.internal.format.array;

import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.hadoop.fs.FileStatus;

/**
 * What a format sees of a file when it is asked whether that is its own.
 *
 * @param start the first bytes, one character each; empty for a directory
 */
public record Head(Location file, boolean directory, String start) {
  public static final int BYTES = 4096;

  /** Reads the start of a file; nothing of a directory. */
  public static Head of(Location file) throws IOException {
    boolean directory = file.status().filter(FileStatus::isDirectory).isPresent();
    return new Head(
        file,
        directory,
        directory ? "" : new String(file.head(BYTES), StandardCharsets.ISO_8859_1));
  }

  /** Whether it starts with one of some marks. */
  public boolean startsWith(String... marks) {
    return Arrays.stream(marks).anyMatch(start::startsWith);
  }
}
