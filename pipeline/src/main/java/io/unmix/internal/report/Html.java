package io.unmix.internal.report;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.passes.Words;
import java.util.Arrays;
import java.util.stream.Collectors;

/** The page's building blocks. Titles and captions are text; contents are markup. */
final class Html {
  private Html() {}

  static String section(String title, String content) {
    return content.isEmpty()
        ? ""
        : "<section><h2>" + Text.markup(title) + "</h2>" + content + "</section>\n";
  }

  static String group(String style, String content) {
    return content.isEmpty() ? "" : "<div class=\"" + style + "\">" + content + "</div>";
  }

  static String figure(String title, String content, String caption) {
    return "<figure><h3>"
        + Text.markup(title)
        + "</h3>"
        + content
        + "<figcaption>"
        + Text.markup(caption)
        + "</figcaption></figure>\n";
  }

  static String chip(int colour, String label) {
    return "<span class=\"chip\"><i style=\"background:"
        + Palette.css(colour)
        + "\"></i>"
        + Text.markup(label)
        + "</span> ";
  }

  static String colourBar(int[] ramp, double top) {
    return "<div class=\"bar\" style=\"background:linear-gradient(90deg,"
        + Arrays.stream(ramp).mapToObj(Palette::css).collect(Collectors.joining(","))
        + ")\"></div><div class=\"ends\"><span>0</span><span>"
        + Words.rounded(top / 2, 3)
        + "</span><span>≥ "
        + Words.rounded(top, 3)
        + "</span></div>";
  }

  static String row(String tag, String... cells) {
    return Arrays.stream(cells)
        .map(cell -> "<" + tag + ">" + cell + "</" + tag + ">")
        .collect(Collectors.joining("", "<tr>", "</tr>"));
  }
}
