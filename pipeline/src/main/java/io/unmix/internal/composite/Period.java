package io.unmix.internal.composite;

import io.unmix.internal.text.Words;
import java.time.LocalDate;
import java.time.YearMonth;

/** The spans of time that each get a composite. */
public enum Period {
  ALL(0),
  MONTH(1),
  /** December to February, and so on. */
  SEASON(3),
  YEAR(12);

  private final int months;

  Period(int months) {
    this.months = months;
  }

  /** The first day of the period that holds a day. {@link #ALL} has none. */
  public LocalDate start(LocalDate day) {
    int past = (day.getMonthValue() - (this == SEASON ? 0 : 1)) % months;
    return day.withDayOfMonth(1).minusMonths(past);
  }

  /** The last day of the period that starts on a day. */
  public LocalDate end(LocalDate start) {
    return start.plusMonths(months).minusDays(1);
  }

  /** A season goes by its months, since its name would depend on the hemisphere. */
  public String name(LocalDate start) {
    return this == YEAR
        ? Integer.toString(start.getYear())
        : YearMonth.from(start) + (this == SEASON ? "_" + YearMonth.from(end(start)) : "");
  }

  /** The name on the command line. */
  @Override
  public String toString() {
    return Words.of(this);
  }
}
