package io.unmix.internal.format.hdf;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Node;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.array.Head;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** An open HDF5 file, as the description of a product sees it. Paths have no leading slash. */
public final class HdfView {
  private final HdfFile hdf;
  private final HdfContents contents;

  /** Work on the file while it is open. */
  public interface Use<T> {
    /** The result must not refer to the view. */
    T apply(HdfView view) throws IOException;
  }

  private HdfView(Location file, HdfFile hdf) {
    this.hdf = hdf;
    contents = new HdfContents(file, hdf);
  }

  /** Opens the file for one use, and refuses it if it proves damaged or unsupported. */
  public static <T> T read(Location file, Use<T> use) throws IOException {
    try (HdfFile hdf = HdfContents.open(file)) {
      if (hdf.getHdfBackingStorage().getSuperblock().getEndOfFileAddress() > file.length()) {
        throw file.refuse("the file is truncated. Copy or download it again");
      }
      return use.apply(new HdfView(file, hdf));
    } catch (BadInputException e) {
      throw e;
    } catch (RuntimeException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof UnsupportedHdfException) {
          throw file.refuse(
              "it uses a part of HDF5 that is not supported. Convert it with h5repack -l CONTI",
              cause);
        }
      }
      throw file.refuse("the HDF5 file is damaged, truncated or in an unsupported form", e);
    }
  }

  /** Where the HDF5 file is. */
  public Location file() {
    return contents.file();
  }

  /** The first numeric array whose path matches a pattern. */
  public Optional<String> array(String pattern) {
    return contents.arrays().keySet().stream()
        .filter(Pattern.compile(pattern).asMatchPredicate())
        .findFirst();
  }

  /** The number of axes of a numeric array; 0 if there is none at this path. */
  public int axes(String path) {
    HdfVariable array = contents.arrays().get(path);
    return array == null ? 0 : array.dataset().getDimensionsAsLong().length;
  }

  /** The image that the options choose, as any HDF5 file's is read. */
  public Raster image(ReadOptions options) throws IOException {
    return new HdfImage(contents).open(name -> node(name).map(found -> found), options);
  }

  /** The numbers of an attribute; none if it is absent. The root's path is empty. */
  public double[] numbers(String path, String attribute) {
    return node(path).map(node -> node.numbers(attribute)).orElse(new double[0]);
  }

  /** The only number of an attribute, or else NaN. */
  public double number(String path, String attribute) {
    double[] numbers = numbers(path, attribute);
    return numbers.length == 1 ? numbers[0] : Double.NaN;
  }

  /** The text of an attribute; empty if it is absent. */
  public String text(String path, String attribute) {
    return node(path).map(node -> node.text(attribute)).orElse("");
  }

  /** The strings that an array holds, or its one number as text; none if it is absent. */
  public List<String> texts(String path) {
    if (node(path).map(HdfVariable::node).orElse(null) instanceof Dataset array
        && !array.isEmpty()
        && array.getSizeInBytes() < Limits.HEADER_BYTES) {
      return contents.arrays().containsKey(path)
          ? Arrays.stream(new HdfVariable(contents, array).values()).mapToObj(Text::number).toList()
          : Attributes.texts(array.getData()).stream().map(String::trim).toList();
    }
    return List.of();
  }

  private Optional<HdfVariable> node(String path) {
    return (path.isEmpty() ? Optional.<Node>of(hdf) : contents.node("/" + path))
        .map(node -> new HdfVariable(contents, node));
  }

  /** Whether a file is HDF5, which may follow a block of the user's. */
  public static boolean claims(Head head) {
    return IntStream.of(0, 512, 1024, 2048)
        .anyMatch(offset -> head.start().startsWith("\u0089HDF\r\n\u001a\n", offset));
  }
}
