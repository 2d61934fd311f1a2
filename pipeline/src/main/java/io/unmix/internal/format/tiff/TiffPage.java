package io.unmix.internal.format.tiff;

import com.twelvemonkeys.imageio.metadata.CompoundDirectory;
import com.twelvemonkeys.imageio.metadata.Directory;
import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.lang.reflect.Array;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.stream.ImageInputStreamImpl;
import org.apache.hadoop.fs.FSDataInputStream;

/** The fields of one image in a TIFF file. */
record TiffPage(Directory fields) {
  static List<TiffPage> readAll(Location file) throws IOException {
    try (FSDataInputStream in = file.open();
        Input input = new Input(in, file.length())) {
      CompoundDirectory all = (CompoundDirectory) new TIFFReader().read(input);
      return IntStream.range(0, all.directoryCount())
          .mapToObj(i -> new TiffPage(all.getDirectory(i)))
          .toList();
    } catch (IOException | RuntimeException e) {
      throw file.refuse("the TIFF file is damaged or truncated", e);
    }
  }

  /** The numbers of a field; none if it is absent or holds something else. */
  double[] numbers(int tag) {
    Entry entry = fields.getEntryById(tag);
    Object value = entry == null ? null : entry.getValue();
    if (value instanceof Number number) {
      return new double[] {number.doubleValue()};
    }
    if (value == null || !value.getClass().isArray() || value instanceof Object[]) {
      return new double[0];
    }
    return IntStream.range(0, Array.getLength(value))
        .mapToDouble(i -> Array.getDouble(value, i))
        .toArray();
  }

  long number(int tag, long fallback) {
    double[] numbers = numbers(tag);
    return numbers.length == 0 ? fallback : (long) numbers[0];
  }

  String text(int tag) {
    Entry entry = fields.getEntryById(tag);
    return entry != null && entry.getValue() instanceof String text ? text : "";
  }

  /** A Hadoop stream as the image library wants it. */
  private static final class Input extends ImageInputStreamImpl {
    private final FSDataInputStream in;
    private final long length;

    Input(FSDataInputStream in, long length) {
      this.in = in;
      this.length = length;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 1 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] bytes, int offset, int count) throws IOException {
      int available = (int) Math.max(0, Math.min(count, length - streamPos));
      if (available == 0) {
        return count == 0 ? 0 : -1;
      }
      in.seek(streamPos);
      in.readFully(bytes, offset, available);
      streamPos += available;
      return available;
    }

    @Override
    public long length() {
      return length;
    }
  }
}
