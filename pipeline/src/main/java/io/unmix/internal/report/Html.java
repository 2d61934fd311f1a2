package io.unmix.internal.report;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.secret.Secrets;
import io.unmix.internal.text.Words;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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

  /** Each label with the colour at its place. */
  static String legend(List<String> labels, int[] colours) {
    return group("legend", chips(labels, colours).collect(Collectors.joining()));
  }

  static Stream<String> chips(List<String> labels, int[] colours) {
    return IntStream.range(0, labels.size()).mapToObj(i -> chip(colours[i], labels.get(i)));
  }

  static String colourBar(int[] ramp, double top) {
    return colourBar(ramp, "0", Words.rounded(top / 2, 3), "≥ " + Words.rounded(top, 3));
  }

  static String colourBar(int[] ramp, String... labels) {
    return "<div class=\"bar\" style=\"background:linear-gradient(90deg,"
        + Arrays.stream(ramp).mapToObj(Palette::css).collect(Collectors.joining(","))
        + ")\"></div><div class=\"ends\"><span>"
        + String.join("</span><span>", labels)
        + "</span></div>";
  }

  /** A section that opens on a click. */
  static String folded(String title, String content) {
    return content.isEmpty()
        ? ""
        : "<details><summary>" + Text.markup(title) + "</summary>" + content + "</details>\n";
  }

  /** A whole page without scripts, which fetches nothing. */
  static String page(String kind, String title, String subtitle, String content)
      throws IOException {
    try (InputStream style = Objects.requireNonNull(Html.class.getResourceAsStream("report.css"))) {
      return "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">"
          + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">"
          + "<title>"
          + Text.markup(Secrets.masked(title))
          + " - Unmix</title><style>"
          + new String(style.readAllBytes(), StandardCharsets.UTF_8)
          + "</style></head><body><main>"
          + "<header><p>"
          + Text.markup(kind)
          + "</p><h1>"
          + Text.markup(Secrets.masked(title))
          + "</h1><p>"
          + Text.markup(Secrets.masked(subtitle))
          + "</p></header>\n"
          + content
          + "</main></body></html>\n";
    }
  }
}
