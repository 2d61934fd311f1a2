package io.unmix.internal.format.zarr;

import io.unmix.internal.format.array.ChunkedArray;
import io.unmix.internal.format.array.TimeStep;
import io.unmix.internal.format.codec.Codec;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
  /** The names that an object store lists in answer to one request. */
  private static final int LISTED_AT_ONCE = 1000;

  /** The names of the files. Version 3 usually begins them with "c". */
  record Keys(String prefix, String separator) implements Serializable {
    String of(int[] place) {
      return place.length == 0 && prefix.isEmpty()
          ? "0"
          : Stream.concat(
                  Stream.of(prefix).filter(start -> !start.isEmpty()),
                  Arrays.stream(place).mapToObj(Integer::toString))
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

  /** The chunks of arrays that are alike, with one more axis that counts the arrays. */
  static ChunkedArray chunks(List<ZarrArray> stack) {
    ZarrArray first = stack.get(0);
    int rank = first.chunk.length;
    return new ChunkedArray(
        IntStream.concat(Arrays.stream(first.chunk), IntStream.of(1)).toArray(),
        IntStream.rangeClosed(0, rank)
            .mapToLong(axis -> axis < rank ? first.stride(axis) : 0)
            .toArray(),
        first.bigEndian,
        true,
        () -> place -> stack.get(place[rank]).read(place));
  }

  /** The distance between neighbours along an axis of a chunk, in values. */
  private long stride(int axis) {
    long stride = 1;
    for (int i = order.length - 1; order[i] != axis; i--) {
      stride *= chunk[order[i]];
    }
    return stride;
  }

  /** The length along an axis of what one file holds. */
  private long fileLength(int axis) {
    return (long) chunk[axis] * (shards == null ? 1 : shards.chunks[axis]);
  }

  /** How many files an array of this shape has along each axis. */
  private int[] fileGrid(long[] shape) {
    return IntStream.range(0, shape.length)
        .map(axis -> (int) ((shape[axis] - 1) / fileLength(axis) + 1))
        .toArray();
  }

  /** How many files an array of this shape lacks. */
  long absentFiles(long[] shape) throws IOException {
    long present =
        directory.once(
            "chunk files",
            () ->
                directory.walk().stream()
                    .filter(file -> file.getPath().getName().matches("(c\\.)?\\d[\\d.]*"))
                    .count());
    return Arrays.stream(fileGrid(shape)).asLongStream().reduce(1, (a, b) -> a * b) - present;
  }

  /**
   * What to watch for changes while one step is read: that step's files, unless the whole directory
   * is listed more quickly than those are looked at one by one.
   */
  List<Location> watched(long[] shape, TimeStep step) {
    int[] grid = fileGrid(shape);
    if (step.axis() < 0 || grid[step.axis()] <= (directory.inObjectStore() ? LISTED_AT_ONCE : 1)) {
      return List.of(directory);
    }
    grid[step.axis()] = 1;
    List<Location> files = new ArrayList<>();
    for (int number = Arrays.stream(grid).reduce(1, Math::multiplyExact) - 1;
        number >= 0;
        number--) {
      int[] place = new int[grid.length];
      for (int axis = 0, rest = number; axis < grid.length; rest /= grid[axis++]) {
        place[axis] = rest % grid[axis];
      }
      place[step.axis()] = (int) (step.index() / fileLength(step.axis()));
      files.add(directory.child(keys.of(place)));
    }
    return files;
  }

  /** The numbers of the chunk at a place of the grid. */
  byte[] read(int... place) throws IOException {
    int length = Arrays.stream(chunk).reduce(type.bytes(), Math::multiplyExact);
    int[] outer = Arrays.copyOf(place, chunk.length);
    int entry = 0;
    for (int axis = 0; shards != null && axis < outer.length; axis++) {
      entry = entry * shards.chunks[axis] + place[axis] % shards.chunks[axis];
      outer[axis] /= shards.chunks[axis];
    }
    Location file = directory.child(keys.of(outer));
    Optional<FileStatus> status = file.status();
    if (status.isPresent()) {
      try (FSDataInputStream in = file.openChunks(directory.parent())) {
        Optional<byte[]> bytes = stored(in, status.get().getLen(), entry, length);
        if (bytes.isPresent()) {
          return decode(bytes.get(), length);
        }
      } catch (IOException | RuntimeException e) {
        throw file.refuse("this chunk cannot be decoded. Copy or save the array again", e);
      }
    }
    ByteOrder byteOrder = bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    return type.fill(ByteBuffer.allocate(length).order(byteOrder), fill);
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
          ByteBuffer.wrap(shards.checked ? Codec.CRC32C.decode(index, index.length) : index)
              .order(ByteOrder.LITTLE_ENDIAN);
      offset = entries.getLong(entry * 2 * Long.BYTES);
      count = entries.getLong((entry * 2 + 1) * Long.BYTES);
      if (offset == -1 && count == -1) {
        return Optional.empty();
      }
    }
    if (count < 0 || count > Limits.compressedBytes(length)) {
      throw new IOException("it is too long");
    }
    byte[] bytes = new byte[(int) count];
    in.readFully(offset, bytes);
    return Optional.of(bytes);
  }

  private byte[] decode(byte[] stored, int length) throws IOException {
    byte[] bytes = stored;
    for (int i = codecs.size() - 1; i >= 0; i--) {
      bytes = codecs.get(i).decode(bytes, i == 0 ? length : Limits.compressedBytes(length));
    }
    if (bytes.length != length) {
      throw new IOException("it has " + bytes.length + " bytes, not " + length);
    }
    return bytes;
  }
}
