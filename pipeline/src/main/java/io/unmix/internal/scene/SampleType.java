package io.unmix.internal.scene;

import io.unmix.internal.math.linalg.NarrowPlanes;
import io.unmix.internal.math.vectorization.Vectorization;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The number types that images are stored in. */
public enum SampleType {
  UINT8(1),
  INT8(1),
  INT16(2),
  UINT16(2),
  INT32(4),
  UINT32(4),
  INT64(8),
  UINT64(8),
  FLOAT16(2),
  FLOAT32(4),
  FLOAT64(8);

  /** From this many values in a row on, converting them in vectors pays for the copy. */
  private static final int LONG_RUN = 64;

  private final int bytes;

  SampleType(int bytes) {
    this.bytes = bytes;
  }

  /** The type of a kind, which is 'u', 'i' or 'f' as in NumPy, and a size in bytes. */
  public static Optional<SampleType> of(char kind, int bytes) {
    return Arrays.stream(values())
        .filter(type -> type.toString().charAt(0) == kind && type.bytes == bytes)
        .findFirst();
  }

  /** The size of one value. */
  public int bytes() {
    return bytes;
  }

  /** Whether every value is a finite integer. */
  public boolean integral() {
    return this != FLOAT16 && this != FLOAT32 && this != FLOAT64;
  }

  /** A number from a header as it compares once stored in this type. */
  public double asStored(double value) {
    return switch (this) {
      case FLOAT16 -> {
        double spacing = Math.scalb(1.0, Math.max(-14, Math.getExponent(value)) - 10);
        yield Math.rint(value / spacing) * spacing;
      }
      case FLOAT32 -> (float) value;
      default -> value;
    };
  }

  /** Converts {@code count} values, {@code step} bytes apart, to {@code out} from {@code to} on. */
  public void decode(ByteBuffer in, int from, int step, double[] out, int to, int count) {
    switch (this) {
      case INT16, UINT16 -> {
        short[] run = new short[count];
        copyShorts(in, from, step, run, 0, count);
        Vectorization.chosen().lanes().widen(run, count, this == INT16 ? -1 : 0xffff, out, to);
      }
      case FLOAT32 -> {
        float[] run = new float[count];
        copyFloats(in, from, step, run, 0, count);
        Vectorization.chosen().lanes().widen(run, count, out, to);
      }
      default -> {
        for (int i = 0; i < count; i++) {
          out[to + i] = get(in, from + i * step);
        }
      }
    }
  }

  /** Room for a block in a narrower form than doubles, if one holds every number of this type. */
  @Nullable NarrowPlanes narrow(int bands, int pixels) {
    return switch (this) {
      case UINT8, INT8, INT16, UINT16 -> NarrowPlanes.shorts(bands, pixels, this == UINT16);
      case FLOAT32 -> NarrowPlanes.floats(bands, pixels);
      default -> null;
    };
  }

  /** Copies {@code count} numbers, {@code step} bytes apart, to one plane of that room. */
  void copy(ByteBuffer in, int from, int step, NarrowPlanes room, int plane, int to, int count) {
    if (room instanceof NarrowPlanes.Floats floats) {
      copyFloats(in, from, step, floats.planes()[plane], to, count);
      return;
    }
    short[] out = ((NarrowPlanes.Shorts) room).planes()[plane];
    if (bytes == Short.BYTES) {
      copyShorts(in, from, step, out, to, count);
      return;
    }
    int mask = this == UINT8 ? 0xff : -1;
    for (int i = 0; i < count; i++) {
      out[to + i] = (short) (in.get(from + i * step) & mask);
    }
  }

  /** The value at a byte offset. */
  public double get(ByteBuffer in, int at) {
    return switch (this) {
      case UINT8 -> in.get(at) & 0xff;
      case INT8 -> in.get(at);
      case INT16 -> in.getShort(at);
      case UINT16 -> in.getShort(at) & 0xffff;
      case INT32 -> in.getInt(at);
      case UINT32 -> (double) Integer.toUnsignedLong(in.getInt(at));
      case INT64 -> (double) in.getLong(at);
      case UINT64 -> unsigned(in.getLong(at));
      case FLOAT16 -> half(in.getShort(at));
      case FLOAT32 -> in.getFloat(at);
      case FLOAT64 -> in.getDouble(at);
    };
  }

  /** Stores a value at the buffer's position. A half is stored as NaN unless it is zero. */
  public void put(ByteBuffer out, double value) {
    switch (this) {
      case UINT8, INT8 -> out.put((byte) (long) value);
      case INT16, UINT16 -> out.putShort((short) (long) value);
      case INT32, UINT32 -> out.putInt((int) (long) value);
      case INT64, UINT64 ->
          out.putLong(value < 0x1p63 ? (long) value : (long) (value / 2) << 1 | 1);
      case FLOAT16 -> out.putShort((short) (value == 0 ? 0 : 0x7e00));
      case FLOAT32 -> out.putFloat((float) value);
      case FLOAT64 -> out.putDouble(value);
    }
  }

  /** Stores a value throughout the buffer, and returns its array. */
  public byte[] fill(ByteBuffer out, double value) {
    while (out.hasRemaining()) {
      put(out, value);
    }
    return out.array();
  }

  private static double half(short bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    double size = exponent == 0 ? fraction * 0x1p-24 : Math.scalb(1024.0 + fraction, exponent - 25);
    return exponent == 31 ? Double.NaN : bits < 0 ? -size : size;
  }

  /** The value of 64 bits that have no sign. */
  public static double unsigned(long value) {
    return value >= 0 ? (double) value : 2.0 * (double) (value >>> 1 | (value & 1));
  }

  private static void copyShorts(
      ByteBuffer in, int from, int step, short[] out, int to, int count) {
    if (step == Short.BYTES && count >= LONG_RUN) {
      in.slice(from, count * step).order(in.order()).asShortBuffer().get(out, to, count);
    } else {
      for (int i = 0; i < count; i++) {
        out[to + i] = in.getShort(from + i * step);
      }
    }
  }

  private static void copyFloats(
      ByteBuffer in, int from, int step, float[] out, int to, int count) {
    if (step == Float.BYTES && count >= LONG_RUN) {
      in.slice(from, count * step).order(in.order()).asFloatBuffer().get(out, to, count);
    } else {
      for (int i = 0; i < count; i++) {
        out[to + i] = in.getFloat(from + i * step);
      }
    }
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
