package io.unmix.internal.format.mat;

import io.unmix.internal.format.array.Companions;
import io.unmix.internal.format.array.NamedArray;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Endmembers;
import io.unmix.internal.library.Library;
import io.unmix.internal.linalg.Products;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Wavelengths;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads a matrix of spectra from a MAT file, with its wavelengths and names if they are there. */
public final class MatLibrary {
  /** In the USGS file of this name, the first columns are wavelengths, widths and channels. */
  private static final String USGS_VARIABLE = "datalib";

  private static final int USGS_COLUMNS = 3;

  private MatLibrary() {}

  /** Reads the named variable, or the only likely one if the name is empty. */
  public static Library read(Location file, String variable) throws IOException {
    MatVariables variables = new MatVariables(file, true);
    NamedArray array =
        NamedArray.choose(file, variables.numeric(), variable, "--endmember-variable");
    if (array.shape().length != 2 || array.size() == 0) {
      throw file.refuse(array + " is not a matrix of spectra");
    }
    double[][] columns = columns(file, array);
    List<List<String>> labels = new ArrayList<>(variables.labels());
    for (NamedArray other : variables.numeric()) {
      // Some writers store a character matrix as numbers.
      if (other.name().equals("names") && other.shape().length == 2 && other.isMatrixOrCube()) {
        labels.add(
            Arrays.stream(Spectra.transpose(columns(file, other)))
                .map(
                    row ->
                        Arrays.stream(row)
                            .mapToObj(c -> String.valueOf((char) c))
                            .collect(Collectors.joining()))
                .map(Text::oneLine)
                .toList());
      }
    }
    if (array.name().equals(USGS_VARIABLE) && columns.length > USGS_COLUMNS) {
      return new Library(
              file,
              Endmembers.defaultNames(columns.length - USGS_COLUMNS),
              Arrays.copyOfRange(columns, USGS_COLUMNS, columns.length),
              new Wavelengths(columns[0], columns[1], ""),
              new int[0],
              true)
          .describedBy(
              bands -> Wavelengths.NONE,
              labels.stream().map(l -> l.stream().skip(USGS_COLUMNS).toList()).toList());
    }
    return Library.unlabelled(file, columns)
        .describedBy(new Companions(variables.vectors())::wavelengths, labels);
  }

  private static double[][] columns(Location file, NamedArray array) throws IOException {
    Limits.checkChunk(file, 8 * array.size(), "a library");
    double[] values =
        IntStream.range(0, (int) array.size())
            .mapToDouble(MatVariables.load(file, array.name()))
            .toArray();
    return Products.unflatten(values, (int) array.shape()[1], (int) array.shape()[0]);
  }
}
