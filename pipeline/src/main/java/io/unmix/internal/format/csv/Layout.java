package io.unmix.internal.format.csv;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Statistics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Which positions of a sheet are bands, and which describe its spectra. */
final class Layout {
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#\\S+[!?]|#{3,}");

  private final Sheet sheet;
  private final Axis axis;
  private final int[] positions;
  private final Roles roles;

  Layout(Sheet sheet, Axis axis) {
    this.sheet = sheet;
    this.axis = axis;
    boolean marked = axis.marksBands(sheet);
    Series series = axis.series();
    int[] marks = withoutEmptyEnd(marked ? series.positions() : longestRun());
    if (marks.length == 0) {
      throw sheet.grid().file().refuse("has no bands. Expected a table of spectra");
    }
    // Labels such as B8 and B8A are bands, but do not number them.
    boolean numbered = marked && (series.isAxis() || series.tag().isBare());
    boolean named =
        axis.vector() >= 0 && IntStream.of(marks).allMatch(p -> sheet.isWord(axis.vector(), p));
    Bands bands =
        new Bands(
            axis.title(),
            Arrays.copyOf(series.values(), numbered ? marks.length : 0),
            named
                ? IntStream.of(marks).mapToObj(p -> sheet.text(axis.vector(), p)).toList()
                : List.of());
    roles = new Roles(sheet, axis, bands, marks);
    positions =
        roles.groups().stream()
            .flatMapToInt(g -> IntStream.of(g.positions()))
            .sorted()
            .distinct()
            .toArray();
    if (marked) {
      roles.groups().forEach(this::checkAxis);
    }
  }

  Roles roles() {
    return roles;
  }

  /** The positions that are no bands. */
  int[] attributes() {
    return IntStream.range(0, sheet.positions())
        .filter(p -> Arrays.binarySearch(positions, p) < 0)
        .toArray();
  }

  /** The label of a position, or an empty text. */
  String key(int position) {
    if (axis.vector() < 0) {
      return "";
    }
    String own = sheet.text(axis.vector(), position);
    return !own.isEmpty() || sheet.down()
        ? own
        : IntStream.range(0, Math.min(sheet.vectors(), axis.vector() + 2))
            .filter(v -> v < axis.vector() ? sheet.isTextVector(v) : !hasNumbers(v))
            .mapToObj(v -> sheet.text(v, position))
            .reduce("", (far, near) -> near.isEmpty() ? far : near);
  }

  private boolean hasNumbers(int vector) {
    return IntStream.range(0, sheet.positions())
        .anyMatch(p -> !Double.isNaN(sheet.number(vector, p)));
  }

  /** Last columns that hold nothing but marks for missing values are no part of a table. */
  private int[] withoutEmptyEnd(int[] marks) {
    int end = marks.length;
    while (!sheet.down() && end > 1 && isMissing(marks[end - 1])) {
      end--;
    }
    return Arrays.copyOf(marks, end);
  }

  private boolean isMissing(int position) {
    return IntStream.range(axis.vector() + 1, sheet.vectors())
        .allMatch(v -> Double.isNaN(sheet.number(v, position)));
  }

  /** The bands of a table that does not number them: most of what is not known to be metadata. */
  private int[] longestRun() {
    List<Integer> best = List.of();
    List<Integer> run = new ArrayList<>();
    for (int p = 0; p < sheet.positions(); p++) {
      String key = axis.vector() < 0 ? "" : sheet.text(axis.vector(), p);
      boolean described =
          axis.vector() >= 0
              && (key.isEmpty() ? p == 0 : Labels.isMetadata(key) || Statistics.isName(key));
      if (sheet.isTextPosition(p)) {
        if (sheet.down() && !run.isEmpty()) {
          throw firstWord(p);
        }
        run = new ArrayList<>();
      } else if (!described) {
        run.add(p);
      }
      best = run.size() >= best.size() ? run : best;
    }
    return best.stream().mapToInt(p -> p).toArray();
  }

  private RuntimeException firstWord(int position) {
    int vector =
        IntStream.range(0, sheet.vectors())
            .filter(v -> !sheet.isTextVector(v) && sheet.isWord(v, position))
            .findFirst()
            .orElse(0);
    return sheet.notANumber(vector, position);
  }

  /** Refuses values that lie between the bands or beside them, and have no band of their own. */
  private void checkAxis(Roles.Group group) {
    int[] own = IntStream.of(group.positions()).sorted().toArray();
    for (int p = 0; p < sheet.positions(); p++) {
      if (Arrays.binarySearch(own, p) >= 0) {
        continue;
      }
      boolean between = p > own[0] && p < own[own.length - 1];
      String key = sheet.text(group.axis(), p);
      if (sheet.isTextPosition(p)) {
        if (between && Tag.of(key).isPresent()) {
          throw firstWord(p);
        }
      } else if (hasValues(group, p)
          && !(between ? !key.isEmpty() && Labels.isMetadata(key) : isBeside(group, p))) {
        throw sheet
            .grid()
            .file()
            .refuse(
                sheet.place(p)
                    + " has values, but "
                    + (key.isEmpty() ? "" : Text.quote(key) + " is ")
                    + "no wavelength or band number like the others. Correct it");
      }
    }
  }

  private boolean hasValues(Roles.Group group, int position) {
    return group.spectra().stream().anyMatch(v -> !Double.isNaN(sheet.number(v, position)));
  }

  /** Whether numbers before or after the bands are metadata, and no band with a flawed label. */
  private boolean isBeside(Roles.Group group, int position) {
    String key = sheet.text(group.axis(), position);
    if (key.isEmpty()) {
      return IntStream.range(0, position).allMatch(p -> sheet.text(group.axis(), p).isEmpty())
          || group.spectra().stream().allMatch(v -> isSum(v, group.positions(), position));
    }
    return sheet.isWord(group.axis(), position)
        && !SPREADSHEET_ERROR.matcher(key).matches()
        && !(sheet.down()
            && (Character.isDigit(key.charAt(0))
                || Tag.of(key).filter(tag -> tag.number() > 99).isPresent()));
  }

  /** A spreadsheet's sums need have no label. */
  private boolean isSum(int vector, int[] bands, int position) {
    double sum = Arrays.stream(sheet.numbers(vector, bands)).filter(Double::isFinite).sum();
    return Math.abs(sheet.number(vector, position) - sum) <= Statistics.ROUNDED * Math.abs(sum);
  }
}
