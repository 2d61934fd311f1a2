package io.unmix.internal.stage.known;

import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.option.ValueType;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import java.util.List;

/** The options that name spectra and say what they are for. */
public final class LibraryOptions {
  public static final OptionGroup GROUP = new OptionGroup("Known spectra");

  public static final Option<List<String>> ENDMEMBERS =
      GROUP
          .option("endmembers", "FILE", ValueType.TEXTS)
          .everyday()
          .help(
              "Spectra to unmix with, or for nmf to start from: CSV, ENVI, USGS, ECOSTRESS, .sed, .sig, MAT, HDF5 or NumPy. Points or polygons take their spectra from the image. Repeat it, or quote a pattern, for several files.");

  public static final Option<List<String>> FIXED =
      GROUP
          .option("fixed", "FILE", ValueType.TEXTS)
          .help(
              "Known spectra that keep their names and values, while the other materials are found, by default as archetypes. %s counts both.",
              ExtractionOptions.RANK);

  public static final Option<Boolean> ADAPT =
      GROUP
          .toggle("adapt")
          .help("Move known spectra, such as field spectra, to the image's own versions of them.");

  public static final Option<List<String>> TARGETS =
      GROUP
          .option("targets", "FILE", ValueType.TEXTS)
          .everyday()
          .help(
              "The spectra to look for, in any format of a library. Points or polygons take theirs from the image. Required.");

  public static final Option<List<String>> LIBRARY =
      GROUP
          .option("library", "FILE", ValueType.TEXTS)
          .everyday()
          .help(
              "Candidate spectra, of which the image holds only some. Repeat it, or quote a pattern, for several files.");

  public static final Option<String> CLASSES =
      GROUP
          .option("classes", "COLUMN", ValueType.TEXT)
          .everyday()
          .help(
              "The metadata column or field that groups the spectra. The maps then have one band for each class.");

  public static final Option<List<String>> IDENTIFY =
      GROUP
          .option("identify", "FILE", ValueType.TEXTS)
          .help("Name the endmembers that are found after their closest spectra in this library.");
  public static final Option<Double> IDENTIFY_ANGLE =
      GROUP
          .option("identifyAngle", "DEGREES", ValueType.NUMBER)
          .byDefault(10.0)
          .mustBe("between 0 and 90", value -> value >= 0 && value <= 90)
          .expert()
          .help("The largest spectral angle at which a spectrum gives its name.");

  public static final Option<List<Double>> SCALE =
      GROUP
          .option("endmemberScale", "F", ValueType.NUMBERS)
          .byDefault(List.of(1.0))
          .mustBe(
              "a positive number",
              values -> values.stream().allMatch(value -> value >= 1e-30 && value <= 1e30))
          .help(
              "Multiply the known spectra by F, as in 0.0001 for reflectance x 10000. Give it once, or once for each file or pattern.");

  public static final Option<String> VARIABLE =
      GROUP
          .option("endmemberVariable", "NAME", ValueType.TEXT)
          .byDefault("")
          .expert()
          .help("Their array, in a file that holds several.");
  public static final Option<TableLayout> LAYOUT =
      GROUP
          .option("endmemberLayout", "LAYOUT", ValueType.words(TableLayout.class))
          .expert()
          .help(
              "For a table that leaves it open: spectra in columns or rows, after a first one with the bands' positions; or in bare-columns or bare-rows, without it.");

  /** The options that name files of spectra. */
  public static final List<Option<List<String>>> SPECTRA =
      List.of(ENDMEMBERS, FIXED, TARGETS, LIBRARY, IDENTIFY);

  /** The options that say how to read such a file. */
  public static final OptionSet READING = () -> List.of(VARIABLE, LAYOUT);

  /** The options that mean nothing unless some spectra are given. */
  public static final List<Option<?>> OF_GIVEN = OptionSet.all(SCALE, READING);

  /** The options that mean nothing when the endmembers are given. */
  public static final List<Option<?>> FINDING =
      OptionSet.all(
              ExtractionOptions.GROUP, ExtractionOptions.BATCH, LIBRARY, IDENTIFY, IDENTIFY_ANGLE)
          .stream()
          .filter(option -> !option.equals(ExtractionOptions.NO_SCREEN))
          .toList();

  private LibraryOptions() {}

  /** The factor for all spectra. With one for each file, the reader has applied them. */
  public static double commonScale(Settings settings) {
    return settings.get(SCALE).size() == 1 ? settings.get(SCALE).get(0) : 1;
  }
}
