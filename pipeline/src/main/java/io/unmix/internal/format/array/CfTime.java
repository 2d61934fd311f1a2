package io.unmix.internal.format.array;

import io.unmix.internal.format.text.Text;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Decodes a coordinate of times: numbers in CF's units and calendars, or dates that are written
 * out. Each time becomes text such as 2021-06-03T10:20:21, in UTC and in its own calendar.
 */
final class CfTime {
  private static final int DAY = 86_400;

  /** The first day of the Julian year 0, counted from 1970. */
  private static final long JULIAN_START = -719_530;

  /** With any separator or none; the time of day and the zone may be left out. */
  private static final Pattern INSTANT =
      Pattern.compile(
          "(?i)(-?\\d{1,4})(?:[-/]?(\\d\\d?)(?:[-/]?(\\d\\d?))?)?"
              + "(?:(?:[T_]|\\s+)(\\d\\d?)(?::?(\\d\\d?)(?::?(\\d\\d?(?:\\.\\d*)?))?)?)?"
              + "\\s*(?:Z|UTC?|GMT)?\\s*(?:([+-]|(?<=\\s))(\\d\\d?)(?::?(\\d\\d))?)?");

  private static final Pattern SINCE =
      Pattern.compile("(?i)(\\S+?)\\s*(?:\\s(?:since|after|from|ref)\\s|@)\\s*(.*\\d.*)");

  /** The seconds of each unit, under its spellings without a plural's s. */
  private static final Map<String, Double> UNITS =
      Map.of(
          "week", 7.0 * DAY,
          "day|d", 1.0 * DAY,
          "hour|hr|h", 3600.0,
          "minute|min", 60.0,
          "second|sec|s", 1.0,
          "m(illi)?(second|sec|s)", 1e-3,
          "([uµμ]|micro)(second|sec|s)", 1e-6,
          "n(ano)?(second|sec|s)", 1e-9,
          "common_year", 365.0 * DAY);

  private final String calendar;

  /** The origin: its month, counted from January of the year 0, and its seconds into that. */
  private final int month;

  private final double seconds;

  private CfTime(String origin, String calendar) {
    this.calendar = calendar.toLowerCase(Locale.ROOT);
    Matcher parts = INSTANT.matcher(origin.strip());
    double[] field = new double[10];
    for (int i = 1; i < field.length && parts.matches(); i++) {
      field[i] =
          i == 7 ? 0 : Double.parseDouble(Objects.toString(parts.group(i), i < 4 ? "1" : "0"));
    }
    if (field[2] < 1
        || field[2] > 12
        || field[3] < 1
        || field[3] > 31
        || field[4] > 24
        || field[8] > 14) {
      throw new DateTimeException(Text.quote(origin) + " is no date");
    }
    double zone = ("-".equals(parts.group(7)) ? -60 : 60) * (60 * field[8] + field[9]);
    month = (int) (12 * field[1] + field[2] - 1);
    seconds = (field[3] - 1) * DAY + 3600 * field[4] + 60 * field[5] + field[6] - zone;
  }

  /** Whether units count from a date. */
  static boolean countsFromDate(String units) {
    return SINCE.matcher(units).matches();
  }

  /**
   * None if the coordinate states no dates.
   *
   * @throws DateTimeException if it states some that cannot be decoded, saying why
   */
  static List<String> of(CfVariable time) {
    String calendar = time.text("calendar");
    String units = time.text("units");
    List<String> labels = time.labels();
    double[] values = time.values();
    Matcher since = SINCE.matcher(units);
    if (labels.stream().anyMatch(label -> label.matches("\\d{4}([-/]\\d\\d?.*|\\d{4}(\\D.*)?)"))) {
      return labels.stream().map(label -> new CfTime(label, calendar).later(0, 0)).toList();
    }
    if (since.matches() && !calendar.equalsIgnoreCase("none")) {
      return Arrays.stream(values)
          .mapToObj(new CfTime(since.group(2), calendar).counting(since.group(1)))
          .toList();
    }
    // CDO writes "day as %Y%m%d.%f", and others write such numbers without a unit.
    return (units.isEmpty() || units.matches("(?i).*(%Y%m%d|yyyymmdd).*"))
            && Arrays.stream(values).allMatch(value -> value > 18e6 && value < 22e6)
        ? Arrays.stream(values)
            .mapToObj(
                day -> new CfTime(Long.toString((long) day), calendar).later(0, day % 1 * DAY))
            .toList()
        : List.of();
  }

  /** A date and time in any spelling, as {@link #of} gives it. */
  static String instant(String text) {
    return new CfTime(text, "proleptic_gregorian").later(0, 0);
  }

  /** Months and years are those of the calendar, as their writers mean them. */
  private DoubleFunction<String> counting(String unit) {
    if (unit.matches("(?i)(calendar_)?(month|mon|year|yr)s?")) {
      int months = unit.matches("(?i).*mon.*") ? 1 : 12;
      return value -> later(value * months, 0);
    }
    double length =
        UNITS.entrySet().stream()
            .filter(known -> unit.matches("(?i)(" + known.getKey() + ")s?"))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElseThrow(() -> new DateTimeException(Text.quote(unit) + " is no unit of time"));
    // NumPy's "not a time" is the least 64-bit integer.
    return value -> later(0, value == -0x1p63 ? Double.NaN : value * length);
  }

  private String later(double months, double more) {
    if (!(Math.abs(months) < 1e5 && Math.abs(more) < 2e11)) {
      throw new DateTimeException("one of them is missing, or thousands of years away");
    }
    // A whole month that was stored as a fraction of a year may fall just short.
    int whole = (int) Math.floor(months + 1e-4);
    long start = firstDay(month + whole);
    double days = Math.max(0, months - whole) * (double) (firstDay(month + whole + 1) - start);
    long clock = Math.round(days * DAY + seconds + more);
    return date(start + Math.floorDiv(clock, DAY))
        + "T"
        + LocalTime.ofSecondOfDay(Math.floorMod(clock, DAY))
            .format(DateTimeFormatter.ISO_LOCAL_TIME);
  }

  private String date(long day) {
    int found = (int) ((double) (day - firstDay(0)) / 30.44);
    while (firstDay(found) > day) {
      found--;
    }
    while (firstDay(found + 1) <= day) {
      found++;
    }
    return Text.format(
        "%04d-%02d-%02d",
        Math.floorDiv(found, 12), Math.floorMod(found, 12) + 1, day - firstDay(found) + 1);
  }

  /** The number of a month's first day. Months count from January of the year 0. */
  private long firstDay(int months) {
    int year = Math.floorDiv(months, 12);
    Month name = Month.of(Math.floorMod(months, 12) + 1);
    long gregorian = LocalDate.of(year, name, 1).toEpochDay();
    long julian =
        JULIAN_START
            + 365L * year
            + Math.floorDiv(year + 3, 4)
            + name.firstDayOfYear(year % 4 == 0)
            - 1;
    return switch (calendar) {
      case "360_day" -> 30L * months;
      case "noleap", "no_leap", "365_day" -> 365L * year + name.firstDayOfYear(false);
      case "all_leap", "366_day" -> 366L * year + name.firstDayOfYear(true);
      case "proleptic_gregorian", "iso8601" -> gregorian;
      case "julian" -> julian;
      // The standard calendar is the Julian one until October 1582.
      case "", "standard", "gregorian", "utc", "tai" -> months < 12 * 1582 + 9 ? julian : gregorian;
      default ->
          throw new DateTimeException("the calendar " + Text.quote(calendar) + " is unknown");
    };
  }
}
