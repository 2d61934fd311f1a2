package io.unmix.internal.report;

import java.util.Arrays;
import java.util.stream.Stream;

/** A table that is filled row by row. Its cells are markup. */
final class HtmlTable {
  private final String style;
  private final StringBuilder rows = new StringBuilder();
  private String tag = "th";

  /** Takes the class in the style sheet, and the titles of the columns if they have any. */
  HtmlTable(String style, String... titles) {
    this.style = style;
    rows.append(titles.length == 0 ? "" : "<tr>");
    cells(Arrays.stream(titles));
  }

  static HtmlTable ofNumbers(String... titles) {
    return new HtmlTable("numbers", titles);
  }

  /** Starts a row. */
  HtmlTable row(String... cells) {
    rows.append(rows.isEmpty() ? "<tr>" : "</tr><tr>");
    tag = "td";
    return cells(Arrays.stream(cells));
  }

  /** Continues the last row, or the titles. */
  HtmlTable cells(Stream<String> cells) {
    cells.forEach(cell -> rows.append("<" + tag + ">" + cell + "</" + tag + ">"));
    return this;
  }

  /** It scrolls sideways on a narrow screen. */
  String html() {
    return Html.group("scroll", "<table class=\"" + style + "\">" + rows + "</tr></table>");
  }
}
