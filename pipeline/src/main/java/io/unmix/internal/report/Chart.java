package io.unmix.internal.report;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A line chart as inline SVG, whose axes hold all that is drawn. A linear ordinate starts at zero.
 */
final class Chart {
  private static final int LEFT = 68;
  private static final int RIGHT = 14;
  private static final int TOP = 10;
  private static final int BOTTOM = 44;
  private static final int HEIGHT = 330;

  private final String acrossLabel;
  private final String upLabel;
  private final DoubleStream.Builder xs = DoubleStream.builder();
  private final DoubleStream.Builder ys = DoubleStream.builder().add(0);

  /** What is to be drawn once the axes are known. */
  private final List<Consumer<Canvas>> marks = new ArrayList<>();

  private int width = 540;
  private boolean logarithmic;

  Chart(String acrossLabel, String upLabel) {
    this.acrossLabel = acrossLabel;
    this.upLabel = upLabel;
  }

  Chart wide() {
    width = 1100;
    return this;
  }

  Chart logarithmic() {
    logarithmic = true;
    return this;
  }

  /** Makes room for a place. */
  Chart include(double x, double y) {
    xs.add(x);
    ys.add(y);
    return this;
  }

  /** Adds a line, which breaks at a point that cannot be shown. */
  Chart line(double[] across, double[] up, int colour, String name) {
    IntStream.range(0, across.length).forEach(i -> include(across[i], up[i]));
    marks.add(canvas -> canvas.line(across, up, colour, name));
    return this;
  }

  /** Adds a point, with a label on its roomier side. */
  Chart point(double x, double y, int colour, String label) {
    marks.add(canvas -> canvas.point(x, y, colour, label));
    return include(x, y);
  }

  /** Finishes the chart. */
  String svg() {
    Canvas canvas =
        new Canvas(
            Axis.over(acrossLabel, xs.build(), false),
            Axis.over(upLabel, ys.build(), logarithmic),
            width,
            new StringBuilder());
    marks.forEach(mark -> mark.accept(canvas));
    return canvas.svg();
  }

  private record Canvas(Axis across, Axis up, int width, StringBuilder body) {
    private double x(double value) {
      return Math.rint(10 * (LEFT + across.share(value) * (width - LEFT - RIGHT))) / 10;
    }

    private double y(double value) {
      return Math.rint(10 * (HEIGHT - BOTTOM - up.share(value) * (HEIGHT - BOTTOM - TOP))) / 10;
    }

    void line(double[] xs, double[] ys, int colour, String name) {
      body.append("<path class=\"line\" stroke=\"").append(Palette.css(colour)).append("\" d=\"");
      boolean joined = false;
      for (int i = 0; i < xs.length; i++) {
        boolean shown = Double.isFinite(x(xs[i]) + y(ys[i]));
        if (shown) {
          body.append(joined ? 'L' : 'M')
              .append(x(xs[i]))
              .append(' ')
              .append(y(ys[i]))
              .append(joined ? "" : "h0");
        }
        joined = shown;
      }
      body.append("\"><title>").append(Text.markup(name)).append("</title></path>");
    }

    void point(double xValue, double yValue, int colour, String label) {
      if (Double.isFinite(x(xValue) + y(yValue))) {
        body.append(
            Text.format(
                "<circle cx=\"%s\" cy=\"%s\" r=\"%d\" fill=\"%s\"/>",
                x(xValue), y(yValue), label.isEmpty() ? 3 : 5, Palette.css(colour)));
        boolean right = across.share(xValue) > 0.8;
        text(
            x(xValue) + (right ? -6 : 8),
            Math.max(TOP + 12, y(yValue) - 12),
            right ? "end" : "start",
            label);
      }
    }

    private void text(double x, double y, String anchor, String text) {
      body.append(
          Text.format(
              "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>",
              x, y, anchor, Text.markup(text)));
    }

    String svg() {
      StringBuilder grid = new StringBuilder();
      for (double tick : across.ticks()) {
        grid.append("M").append(x(tick)).append(" " + TOP + "V" + (HEIGHT - BOTTOM));
        text(x(tick), HEIGHT - BOTTOM + 17, "middle", across.text(tick));
      }
      for (double tick : up.ticks()) {
        grid.append("M" + LEFT + " ").append(y(tick)).append('H').append(width - RIGHT);
        boolean power =
            up.logarithmic() && up.high() - up.low() >= 2.5 && Math.abs(Math.log10(tick)) > 3.5;
        text(
            LEFT - 7,
            y(tick) + 4,
            "end",
            power ? "1e" + Math.round(Math.log10(tick)) : Words.rounded(tick, 5));
      }
      text((LEFT + width - RIGHT) / 2.0, HEIGHT - 6, "middle", across.label());
      return Text.format(
          "<svg role=\"img\" viewBox=\"0 0 %d %d\"><path class=\"grid\" d=\"%s\"/>%s<text transform=\"translate(12 %d) rotate(-90)\" text-anchor=\"middle\">%s</text></svg>",
          width, HEIGHT, grid, body, (TOP + HEIGHT - BOTTOM) / 2, Text.markup(up.label()));
    }
  }
}
