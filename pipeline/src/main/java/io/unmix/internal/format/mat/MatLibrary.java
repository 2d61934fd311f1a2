package io.unmix.internal.format.mat;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.Companions;
import io.unmix.internal.format.array.NamedArray;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Library;
import io.unmix.internal.library.Metadata;
import io.unmix.internal.library.StackedAxis;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads a matrix of spectra from a MAT file, with its wavelengths and names if they are there. */
public final class MatLibrary {
  /** In the USGS file of this name, the first columns are wavelengths, widths and channels. */
  private static final String USGS_VARIABLE = "datalib";

  private static final int USGS_COLUMNS = 3;

  private static final Pattern NAMES =
      Pattern.compile(
          "(?i)((spectr[a-z]*|spec|material|mat|mineral|endmember|em|sample|lib)_?)?names?(_?list)?"
              + "|materials?|minerals?|endmembers?|species|cood");
  private static final Pattern CLASSES = Pattern.compile("(?i).*(label|class|group|type|legend).*");
  private static final Pattern OTHER =
      Pattern.compile(
          "(?i).*(author|creat|owner|contact|operator|unit|date|time|histor|descr|comment|note|source"
              + "|refer|citat|licen|version|band|wave|instrum|sensor|readme|info|dim|axes).*");

  private MatLibrary() {}

  /** Reads the named variable, or the only likely one if the name is empty. */
  public static Library read(Location file, String variable, Consumer<Notice> notices)
      throws IOException {
    MatVariables variables = new MatVariables(file, false);
    NamedArray array =
        NamedArray.choose(file, variables.numeric(), variable, "--endmember-variable");
    if (array.shape().length != 2 || array.size() == 0) {
      throw file.refuse(array + " is not a matrix of spectra");
    }
    double[][] columns = columns(file, array);
    Map<String, List<String>> labels = labels(file, variables);
    Library library;
    if (array.name().equals(USGS_VARIABLE) && columns.length > USGS_COLUMNS) {
      library =
          new Library(
              file,
              Endmembers.defaultNames(columns.length - USGS_COLUMNS),
              Arrays.copyOfRange(columns, USGS_COLUMNS, columns.length),
              new Wavelengths(columns[0], columns[1], ""),
              new int[0],
              true);
      labels.replaceAll(
          (name, list) ->
              list.size() == columns.length ? list.subList(USGS_COLUMNS, list.size()) : list);
    } else {
      library = oriented(Library.unlabelled(file, columns), variables, labels);
    }
    // The names may count a column of wavelengths among the spectra, or not.
    int stored = library.names().size();
    return labels.values().stream().anyMatch(list -> list.size() == stored)
        ? StackedAxis.removed(labelled(library, labels, variables, notices), notices)
        : labelled(StackedAxis.removed(library, notices), labels, variables, notices);
  }

  private static Library labelled(
      Library library,
      Map<String, List<String>> labels,
      MatVariables variables,
      Consumer<Notice> notices) {
    int count = library.names().size();
    labels.values().removeIf(list -> list.size() != count);
    Metadata metadata = Metadata.NONE;
    for (Map.Entry<String, List<String>> list : labels.entrySet()) {
      metadata = metadata.with(list.getKey(), list.getValue());
    }
    for (Map.Entry<String, double[]> vector : variables.vectors().entrySet()) {
      if (vector.getValue().length == count && CLASSES.matcher(vector.getKey()).matches()) {
        metadata =
            metadata.with(
                vector.getKey(), Arrays.stream(vector.getValue()).mapToObj(Text::number).toList());
      }
    }
    return library.with(names(library, labels, notices), library.spectra()).with(metadata);
  }

  /** The wavelengths show which way the spectra run, or else the number of their names does. */
  private static Library oriented(
      Library matrix, MatVariables variables, Map<String, List<String>> labels) {
    Library library =
        matrix.describedBy(new Companions(variables.vectors())::wavelengths, List.of());
    List<Integer> counts =
        labels.entrySet().stream()
            .filter(list -> NAMES.matcher(list.getKey()).matches())
            .map(list -> list.getValue().size())
            .toList();
    return !library.labelled()
            && !counts.contains(library.names().size())
            && counts.contains(library.bands())
        ? library.transposed()
        : library;
  }

  /** Of the lists with a string for each spectrum, the one whose name suits best. */
  private static List<String> names(
      Library library, Map<String, List<String>> labels, Consumer<Notice> notices) {
    List<String> candidates =
        labels.keySet().stream().filter(name -> !OTHER.matcher(name).matches()).toList();
    Optional<String> named = candidates.stream().filter(NAMES.asMatchPredicate()).findFirst();
    Optional<String> chosen =
        named
            .or(
                () ->
                    candidates.stream()
                        .filter(name -> name.matches("(?i).*(name|label).*"))
                        .findFirst())
            .or(() -> candidates.stream().findFirst());
    if (named.isEmpty() && chosen.isPresent()) {
      notices.accept(
          Notice.note(
              "names",
              "Naming the spectra of "
                  + library.file().name()
                  + " after "
                  + Text.quote(chosen.get())
                  + "."));
    }
    return chosen.map(labels::get).orElse(library.names());
  }

  private static Map<String, List<String>> labels(Location file, MatVariables variables)
      throws IOException {
    Map<String, List<String>> labels = MatLabels.read(file);
    for (NamedArray other : variables.numeric()) {
      // Some writers store a character matrix as numbers.
      if (other.name().equals("names") && other.shape().length == 2 && other.isMatrixOrCube()) {
        labels.put(
            other.name(),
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
    return labels;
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
