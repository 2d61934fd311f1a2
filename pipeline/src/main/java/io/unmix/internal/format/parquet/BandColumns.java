package io.unmix.internal.format.parquet;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.array.PixelColumns;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;

/** Decides which columns of a table hold the spectra, and says what it leaves out. */
record BandColumns(
    Location table, List<String> lists, List<String> scalars, Consumer<Notice> notices) {
  private static final Pattern BAND_PREFIX =
      Pattern.compile(
          "(?i)(|[bcrvwx]|(.*_)?(b|bands?)|ch|channel|wl|wvl|wave\\w*|nm|rrs|rho\\w*|sr|re?fl\\w*|rad\\w*)[ _.:-]*");
  private static final Pattern SPECTRUM =
      Pattern.compile("(?i).*(spectr|refl|radiance|features|bands|values).*");
  private static final Pattern GEOMETRY =
      Pattern.compile("(?i)bbox|bounds|extent|geom.*|coord.*|centroid|footprint|wavelengths?|fwhm");
  private static final Pattern ANCILLARY =
      Pattern.compile(
          "(?i)elev(ation)?|alt(itude)?|height|dem|z|slope|aspect|easting|northing|year|month|day|doy|timestamp|(.*_)?(f?id|zenith|azimuth)|qa(_.*)?|quality|mask|ndvi");

  /** More numbered columns than this are bands, whatever their names start with. */
  private static final int FEW_COLUMNS = 12;

  /**
   * One list, or one column per band. {@code wanted} is empty, a name, or names with commas or a
   * star.
   */
  List<String> choose(String wanted) {
    if (!wanted.isEmpty()) {
      return named(wanted);
    }
    List<String> vectors = lists.stream().filter(GEOMETRY.asMatchPredicate().negate()).toList();
    List<String> candidates = PixelColumns.bands(scalars);
    List<List<String>> series = series(candidates);
    boolean vector =
        vectors.size() == 1 && (series.isEmpty() || SPECTRUM.matcher(vectors.get(0)).matches());
    if (!vector && (!vectors.isEmpty() || series.size() > 1)) {
      throw ambiguous("could hold its spectra in several ways");
    }
    List<String> chosen =
        vector
            ? vectors
            : series.isEmpty()
                ? candidates.stream().filter(ANCILLARY.asMatchPredicate().negate()).toList()
                : series.get(0);
    if (chosen.isEmpty()) {
      throw lists.isEmpty() && scalars.isEmpty()
          ? table.refuse("has no column of numbers, numeric lists or ML vectors")
          : ambiguous("has no column that is named as bands are");
    }
    List<String> others =
        Stream.concat(lists.stream(), candidates.stream())
            .filter(name -> !chosen.contains(name))
            .toList();
    if (!others.isEmpty()) {
      notices.accept(
          Notice.note(
              "columns",
              "Not taking "
                  + listed(others)
                  + " of "
                  + table.name()
                  + " for bands; --variable names the columns."));
    } else if (!vector && series.isEmpty()) {
      notices.accept(
          Notice.note(
              "columns",
              "Taking "
                  + listed(chosen)
                  + " of "
                  + table.name()
                  + " for bands; --variable names the columns."));
    }
    return chosen;
  }

  /** Columns that are numbered as bands are: 450, 550 and so on, or B1, B2. */
  private static List<List<String>> series(List<String> names) {
    Map<String, List<String>> byPrefix = new LinkedHashMap<>();
    names.stream()
        .filter(name -> name.matches("(?s).*\\d.*"))
        .forEach(
            name -> byPrefix.computeIfAbsent(prefix(name), key -> new ArrayList<>()).add(name));
    return byPrefix.entrySet().stream()
        .filter(entry -> entry.getValue().size() > 1)
        .filter(
            entry ->
                BAND_PREFIX.matcher(entry.getKey()).matches()
                    || entry.getValue().size() > FEW_COLUMNS)
        .flatMap(entry -> byForm(entry.getValue()))
        .toList();
  }

  /** Tells 450_sd or 2019_yield from 450, but keeps B8A, and names such as B2_blue, together. */
  private static Stream<List<String>> byForm(List<String> names) {
    Map<String, List<String>> forms =
        names.stream()
            .collect(
                Collectors.groupingBy(
                    name -> name.replaceAll("\\d+([._,]\\d+)?([A-Za-z]$)?", "#"),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<List<String>> repeated = forms.values().stream().filter(form -> form.size() > 1).toList();
    return 2 * repeated.stream().mapToInt(List::size).sum() > names.size()
        ? repeated.stream()
        : Stream.of(names);
  }

  /** What precedes a name's first digit. */
  static String prefix(String name) {
    return name.replaceFirst("(?s)\\d.*", "").toLowerCase(Locale.ROOT);
  }

  private List<String> named(String wanted) {
    if (lists.contains(wanted) || scalars.contains(wanted)) {
      return List.of(wanted);
    }
    List<String> chosen = new ArrayList<>();
    for (String part : wanted.split(",", -1)) {

      List<String> found =
          scalars.stream().filter(name -> FilenameUtils.wildcardMatch(name, part.strip())).toList();
      if (found.isEmpty()) {
        throw ambiguous("has no numeric column " + Text.quote(part));
      }
      chosen.addAll(found);
    }
    return chosen.stream().distinct().toList();
  }

  private BadInputException ambiguous(String cause) {
    return table.refuse(
        cause
            + ". It holds the columns "
            + listed(Stream.concat(lists.stream(), scalars.stream()).toList())
            + ". Choose with --variable, as in spectrum, 'b*' or red,green,blue");
  }

  private static String listed(List<String> names) {
    return Words.listed(names.stream().map(Text::quote).toList());
  }
}
