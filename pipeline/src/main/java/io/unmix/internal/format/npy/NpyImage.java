package io.unmix.internal.format.npy;

import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.array.AxisHints;
import io.unmix.internal.format.array.FlatRaster;
import io.unmix.internal.format.array.Head;
import io.unmix.internal.format.array.NamedArray;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Opens a cube, or a matrix of pixels, that {@code numpy.save} wrote. */
public final class NpyImage {
  private static final int LONGEST_HEADER = 1 << 16;
  private static final Pattern TYPE =
      Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>|=])(\\w)(\\d{1,3})['\"]");
  private static final Pattern ORDER =
      Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
  private static final Pattern SHAPE =
      Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\d\\s,L]{0,200})\\)");
  private static final Pattern LENGTH = Pattern.compile("\\d{1,18}");

  private NpyImage() {}

  /** Whether a file starts with NumPy's mark. */
  public static boolean claims(Head head) {
    return head.startsWith("\u0093NUMPY");
  }

  /** Reads the header only. */
  public static Raster open(Location file, ReadOptions options) throws IOException {
    ByteBuffer head = ByteBuffer.wrap(file.head(LONGEST_HEADER)).order(ByteOrder.LITTLE_ENDIAN);
    int start = head.limit() > 12 && head.get(6) == 1 ? 10 : 12;
    int length = head.limit() <= 12 ? -1 : start == 10 ? head.getChar(8) : head.getInt(8);
    if (length < 0 || length > head.limit() - start) {
      throw file.refuse("the NumPy header is damaged or truncated");
    }
    String header = new String(head.array(), start, length, StandardCharsets.ISO_8859_1);
    Matcher shape = SHAPE.matcher(header);
    Matcher order = ORDER.matcher(header);
    if (!shape.find() || !order.find()) {
      throw file.refuse("the NumPy header is damaged: " + Text.quote(header));
    }
    Matcher type = TYPE.matcher(header);
    Optional<SampleType> stored =
        type.find()
            ? SampleType.of(
                type.group(2).replace('b', 'u').charAt(0), Integer.parseInt(type.group(3)))
            : Optional.empty();
    if (stored.isEmpty()) {
      throw file.refuse(
          "complex, text, object and structured arrays are not supported: " + Text.quote(header));
    }
    NamedArray array =
        new NamedArray(
            "",
            LENGTH
                .matcher(shape.group(1))
                .results()
                .mapToLong(n -> Long.parseLong(n.group()))
                .toArray());
    boolean firstFastest = order.group(1).equals("True");
    ArrayLayout.Opener opener =
        layout ->
            new FlatRaster(
                    layout.bare(file, stored.get()).named("NumPy"),
                    (long) start + length,
                    type.group(1).equals(">"),
                    layout.strides(array.shape(), firstFastest))
                .complete();
    return opener.open(ArrayLayout.of(file, array, AxisHints.NONE, options, firstFastest, opener));
  }
}
