package dev.stokes.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;

/** An SVG figure with two axes, a grid and a legend. */
final class Canvas {
  private static final int WIDTH = 480;
  private static final int HEIGHT = 300;
  static final int LEFT = 110;
  static final int RIGHT = WIDTH - 20;
  static final int TOP = 34;
  static final int BOTTOM = HEIGHT - 44;
  private static final int TICKS = 5;

  private final StringBuilder svg = new StringBuilder();
  final Axis x;
  final Axis y;

  Canvas(Axis x, Axis y) {
    this.x = x;
    this.y = y;
  }

  /** A range of values laid along a range of pixels. */
  record Axis(double low, double high, int from, int to) {
    static Axis covering(DoubleStream values, double leastMargin, int from, int to) {
      DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
      double low = range.getCount() == 0 ? 0 : range.getMin();
      double high = range.getCount() == 0 ? 0 : range.getMax();
      double margin =
          Math.max(leastMargin, high > low ? (high - low) / 20 : Math.max(1, Math.abs(low)) / 10);
      return new Axis(low - margin, high + margin, from, to);
    }

    double pixel(double value) {
      return from + (to - from) * (Math.min(high, Math.max(low, value)) - low) / (high - low);
    }

    double span() {
      return high - low;
    }

    boolean holds(double value) {
      return value >= low && value <= high;
    }

    /** The value, or for an infinite one the end of the axis. */
    double atRim(double value) {
      return Double.isInfinite(value) ? (value < 0 ? low : high) : value;
    }

    /** Round values at a step of 1, 2 or 5 times a power of ten, and no less than a given one. */
    List<Double> ticks(double leastStep) {
      double rough = Math.max(leastStep, (high - low) / TICKS);
      int exponent = (int) Math.floor(Math.log10(rough));
      double leading = rough / Math.pow(10, exponent);
      BigDecimal step =
          BigDecimal.valueOf(leading > 5 ? 10 : leading > 2 ? 5 : leading > 1 ? 2 : 1, -exponent);
      double first = Math.ceil(low / step.doubleValue());
      List<Double> ticks = new ArrayList<>();
      for (int i = 0; i <= TICKS && Double.isFinite(first); i++) {
        ticks.add(BigDecimal.valueOf(first + i).multiply(step).doubleValue());
      }
      return ticks.stream().filter(tick -> tick <= high).toList();
    }
  }

  void rows(double leastStep, DoubleFunction<String> label) {
    for (double tick : y.ticks(leastStep)) {
      add("<path class='grid' d='M%d %.1fH%d'/>", LEFT, y.pixel(tick), RIGHT);
      add(
          "<text x='%d' y='%.1f' text-anchor='end'>%s</text>",
          LEFT - 6, y.pixel(tick) + 4, label.apply(tick));
    }
  }

  void columns(double leastStep, DoubleFunction<String> label, String title) {
    for (double tick : x.ticks(leastStep)) {
      add("<path class='grid' d='M%.1f %dV%d'/>", x.pixel(tick), TOP, BOTTOM);
      add(
          "<text x='%.1f' y='%d' text-anchor='middle'>%s</text>",
          x.pixel(tick), BOTTOM + 16, label.apply(tick));
    }
    add(
        "<text x='%d' y='%d' text-anchor='middle'>%s</text>",
        (LEFT + RIGHT) / 2, BOTTOM + 34, HtmlReport.escape(title));
  }

  /** Names the series, each in its color. */
  void legend(List<String> labels) {
    for (int i = 0; i < labels.size(); i++) {
      add(
          "<text class='series%d' x='%d' y='20'>● %s</text>",
          i, LEFT + (labels.size() > 2 ? 90 : 120) * i, HtmlReport.escape(labels.get(i)));
    }
  }

  /** A point of a {@link #line}. */
  String point(double across, double up) {
    return String.format(Locale.ROOT, "%.1f,%.1f", x.pixel(across), y.pixel(up));
  }

  void line(int series, List<String> points) {
    add("<polyline class='series%d line' points='%s'/>", series, String.join(" ", points));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency for one method.
  void add(String format, Object... arguments) {
    svg.append(String.format(Locale.ROOT, format, arguments)).append('\n');
  }

  String figure(String caption) {
    return figure("plot", WIDTH, HEIGHT, svg, caption);
  }

  /** Any drawing as a figure of a style. */
  static String figure(String style, int width, int height, CharSequence svg, String caption) {
    return "<figure class='%s'><svg viewBox='0 0 %s %s' role='img' aria-label=\"%s\">\n%s</svg><figcaption>%4$s</figcaption></figure>\n"
        .formatted(style, width, height, HtmlReport.escape(caption), svg);
  }
}
