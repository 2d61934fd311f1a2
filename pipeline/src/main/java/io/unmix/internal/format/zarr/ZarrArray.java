package io.unmix.internal.format.zarr;

import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.jspecify.annotations.Nullable;

/**
 * How an array's chunks are stored, in either version.
 *
 * @param chunk the lengths of a chunk, which is padded to them at the edges
 * @param order the axes within a chunk, from the outermost in
 * @param fill what an absent chunk holds
 * @param codecs in the order in which they were applied
 */
record ZarrArray(
    Location directory,
    int[] chunk,
    int[] order,
    SampleType type,
    boolean bigEndian,
    double fill,
    List<Codec> codecs,
    Keys keys,
    @Nullable Shards shards)
    implements Serializable {
  /** The names of the files. Version 3 usually begins them with "c". */
  record Keys(String prefix, String separator) implements Serializable {
    String of(long[] place) {
      return place.length == 0 && prefix.isEmpty()
          ? "0"
          : Stream.concat(
                  Stream.of(prefix).filter(start -> !start.isEmpty()),
                  Arrays.stream(place).mapToObj(Long::toString))
              .collect(Collectors.joining(separator));
    }
  }

  /**
   * Files that hold many chunks and an index of them.
   *
   * @param chunks how many along each axis
   */
  record Shards(int[] chunks, boolean indexFirst, boolean checked) implements Serializable {
    int entries() {
      return Arrays.stream(chunks).reduce(1, Math::multiplyExact);
    }
  }

  ZarrArray {
    Limits.checkChunk(
        directory,
        Arrays.stream(chunk).asDoubleStream().reduce(type.bytes(), (a, b) -> a * b),
        "a chunk");
  }

  /** The distance between neighbours along an axis of a chunk, in values. */
  long stride(int axis) {
    long stride = 1;
    for (int i = order.length - 1; order[i] != axis; i--) {
      stride *= chunk[order[i]];
    }
    return stride;
  }

  ByteOrder byteOrder() {
    return bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  /** How many files an array of this shape lacks. */
  long absentFiles(long[] shape) throws IOException {
    long expected = 1;
    for (int axis = 0; axis < shape.length; axis++) {
      expected *=
          (shape[axis] - 1) / ((long) chunk[axis] * (shards == null ? 1 : shards.chunks[axis])) + 1;
    }
    return expected
        - directory.walk().stream()
            .filter(file -> file.getPath().getName().matches("(c\\.)?\\d[\\d.]*"))
            .count();
  }

  /** The numbers of the chunk at a place of the grid. */
  byte[] read(long[] place) throws IOException {
    int length = Arrays.stream(chunk).reduce(type.bytes(), Math::multiplyExact);
    long[] outer = place.clone();
    int entry = 0;
    for (int axis = 0; shards != null && axis < place.length; axis++) {
      entry = entry * shards.chunks[axis] + (int) (place[axis] % shards.chunks[axis]);
      outer[axis] /= shards.chunks[axis];
    }
    Location file = directory.child(keys.of(outer));
    Optional<FileStatus> status = file.status();
    if (status.isPresent()) {
      try (FSDataInputStream in = file.openChunks()) {
        Optional<byte[]> bytes = stored(in, status.get().getLen(), entry, length);
        if (bytes.isPresent()) {
          return decode(bytes.get(), length);
        }
      } catch (IOException | RuntimeException e) {
        throw file.refuse("this chunk cannot be decoded. Copy or save the array again", e);
      }
    }
    ByteBuffer filled = ByteBuffer.allocate(length).order(byteOrder());
    while (filled.hasRemaining()) {
      type.put(filled, fill);
    }
    return filled.array();
  }

  private Optional<byte[]> stored(FSDataInputStream in, long fileBytes, int entry, int length)
      throws IOException {
    long offset = 0;
    long count = fileBytes;
    if (shards != null) {
      byte[] index =
          new byte[shards.entries() * 2 * Long.BYTES + (shards.checked ? Integer.BYTES : 0)];
      in.readFully(shards.indexFirst ? 0 : fileBytes - index.length, index);
      ByteBuffer entries =
          ByteBuffer.wrap(shards.checked ? Codec.CRC32C.undo(index, index.length) : index)
              .order(ByteOrder.LITTLE_ENDIAN);
      offset = entries.getLong(entry * 2 * Long.BYTES);
      count = entries.getLong((entry * 2 + 1) * Long.BYTES);
      if (offset == -1 && count == -1) {
        return Optional.empty();
      }
    }
    if (count < 0 || count > 3L * length / 2 + 4096) {
      throw new IOException("it is too long");
    }
    byte[] bytes = new byte[(int) count];
    in.readFully(offset, bytes);
    return Optional.of(bytes);
  }

  private byte[] decode(byte[] stored, int length) throws IOException {
    byte[] bytes = stored;
    for (int i = codecs.size() - 1; i >= 0; i--) {
      bytes = codecs.get(i).undo(bytes, i == 0 ? length : length + length / 2 + 4096);
    }
    if (bytes.length != length) {
      throw new IOException("it has " + bytes.length + " bytes, not " + length);
    }
    return bytes;
  }
}
