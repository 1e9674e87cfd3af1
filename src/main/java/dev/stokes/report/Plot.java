package dev.stokes.report;

import dev.stokes.engine.Numbers;
import dev.stokes.integrate.Estimate;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** Draws the rounds of integrals as SVG, against the logarithm of the number of points. */
final class Plot {
  private static final int WIDTH = 480;
  private static final int HEIGHT = 300;
  private static final int LEFT = 110;
  private static final int RIGHT = WIDTH - 20;
  private static final int TOP = 34;
  private static final int BOTTOM = HEIGHT - 44;
  private static final int TICKS = 5;

  record Series(String label, Estimate estimate) {}

  /** A range of values laid along a range of pixels. */
  private record Axis(double low, double high, int from, int to) {
    static Axis covering(DoubleStream values, double leastMargin, int from, int to) {
      DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
      double low = range.getCount() == 0 ? 0 : range.getMin();
      double high = range.getCount() == 0 ? 0 : range.getMax();
      double margin =
          Math.max(leastMargin, high > low ? (high - low) / 20 : Math.max(1, Math.abs(low)) / 10);
      return new Axis(low - margin, high + margin, from, to);
    }

    double pixel(double value) {
      return from + (to - from) * (Math.max(low, value) - low) / (high - low);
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

  private final StringBuilder svg = new StringBuilder();
  private final List<Series> series;
  private final Axis x;
  private final Axis y;

  private Plot(List<Series> series, Axis y) {
    this.series = series;
    this.y = y;
    x = Axis.covering(all(series, Plot::logSamples), 0.5, LEFT, RIGHT);
  }

  /** The values with their error bands. */
  static String values(List<Series> series) {
    DoubleStream ends =
        DoubleStream.concat(
            all(series, r -> r.value() - r.error()), all(series, r -> r.value() + r.error()));
    Plot plot = new Plot(series, Axis.covering(ends, 0, BOTTOM, TOP));
    plot.frame(0, Numbers::format);
    for (int i = 0; i < series.size(); i++) {
      plot.band(i);
      plot.line(i, Estimate::value);
    }
    return plot.figure("Each estimate with its 99% band");
  }

  /** The errors on a logarithmic scale, where the late rounds stay visible. */
  static String errors(List<Series> series) {
    ToDoubleFunction<Estimate> logError = round -> Math.log10(round.error());
    Plot plot = new Plot(series, Axis.covering(all(series, logError), 0.5, BOTTOM, TOP));
    plot.frame(1, Plot::powerOfTen);
    for (int i = 0; i < series.size(); i++) {
      plot.line(i, logError);
    }
    return plot.figure("The half-width of each band");
  }

  private static DoubleStream all(List<Series> series, ToDoubleFunction<Estimate> quantity) {
    return series.stream().flatMap(one -> one.estimate().rounds().stream()).mapToDouble(quantity);
  }

  private static double logSamples(Estimate round) {
    return Math.log10((double) Math.max(1, round.samples()));
  }

  private static String powerOfTen(double exponent) {
    return "1e" + Math.round(exponent);
  }

  private void frame(double leastStep, DoubleFunction<String> label) {
    for (double tick : y.ticks(leastStep)) {
      add("<path class='grid' d='M%d %.1fH%d'/>", LEFT, y.pixel(tick), RIGHT);
      add(
          "<text x='%d' y='%.1f' text-anchor='end'>%s</text>",
          LEFT - 6, y.pixel(tick) + 4, label.apply(tick));
    }
    for (double tick : x.ticks(1)) {
      add("<path class='grid' d='M%.1f %dV%d'/>", x.pixel(tick), TOP, BOTTOM);
      add(
          "<text x='%.1f' y='%d' text-anchor='middle'>%s</text>",
          x.pixel(tick), BOTTOM + 16, powerOfTen(tick));
    }
    add("<text x='%d' y='%d' text-anchor='middle'>points</text>", (LEFT + RIGHT) / 2, BOTTOM + 34);
    for (int i = 0; i < series.size(); i++) {
      add(
          "<text class='series%d' x='%d' y='20'>● %s</text>",
          i, LEFT + 150 * i, HtmlReport.escape(series.get(i).label()));
    }
  }

  private void band(int i) {
    List<String> outline = new ArrayList<>();
    for (Estimate round : series.get(i).estimate().rounds()) {
      double low = round.value() - round.error();
      double high = round.value() + round.error();
      outline.add(0, point(round, low));
      outline.add(point(round, high));
      add(
          "<polyline class='series%d line' points='%s %s'/>",
          i, point(round, low), point(round, high));
    }
    add("<polygon class='series%d band' points='%s'/>", i, String.join(" ", outline));
  }

  private void line(int i, ToDoubleFunction<Estimate> quantity) {
    List<String> points = new ArrayList<>();
    for (Estimate round : series.get(i).estimate().rounds()) {
      double value = quantity.applyAsDouble(round);
      points.add(point(round, value));
      add(
          "<circle class='series%d' cx='%.1f' cy='%.1f' r='3'/>",
          i, x.pixel(logSamples(round)), y.pixel(value));
    }
    add("<polyline class='series%d line' points='%s'/>", i, String.join(" ", points));
  }

  private String point(Estimate round, double value) {
    return String.format(Locale.ROOT, "%.1f,%.1f", x.pixel(logSamples(round)), y.pixel(value));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency for one method.
  private void add(String format, Object... arguments) {
    svg.append(String.format(Locale.ROOT, format, arguments)).append('\n');
  }

  private String figure(String caption) {
    return "<figure><svg viewBox='0 0 "
        + WIDTH
        + " "
        + HEIGHT
        + "' role='img' aria-label='"
        + caption
        + "'>\n"
        + svg
        + "</svg><figcaption>"
        + caption
        + "</figcaption></figure>\n";
  }
}
