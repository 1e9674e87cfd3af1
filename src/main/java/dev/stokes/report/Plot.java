package dev.stokes.report;

import static dev.stokes.report.Canvas.BOTTOM;
import static dev.stokes.report.Canvas.LEFT;
import static dev.stokes.report.Canvas.RIGHT;
import static dev.stokes.report.Canvas.TOP;

import dev.stokes.integrate.Estimate;
import dev.stokes.report.Canvas.Axis;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** Draws the rounds of integrals as SVG, against the logarithm of the number of points. */
final class Plot {
  record Series(String label, Estimate estimate) {
    /** The rounds whose errors have a bound. */
    List<Estimate> rounds() {
      return estimate.rounds().stream().filter(round -> Double.isFinite(round.error())).toList();
    }
  }

  private final List<Series> series;
  private final Canvas canvas;

  private Plot(List<Series> series, Axis y) {
    this.series = series;
    canvas = new Canvas(Axis.covering(all(series, Plot::logSamples), 0.5, LEFT, RIGHT), y);
  }

  /** The values with their error bands. */
  static String values(List<Series> series) {
    // An early bound can dwarf the integral, and then runs off the figure.
    double size = all(series, r -> Math.abs(r.value())).max().orElse(0);
    ToDoubleFunction<Estimate> shown = r -> Math.min(r.error(), size > 0 ? size : 1e300);
    DoubleStream ends =
        DoubleStream.concat(
            all(series, r -> r.value() - shown.applyAsDouble(r)),
            all(series, r -> r.value() + shown.applyAsDouble(r)));
    Plot plot = new Plot(series, Axis.covering(ends, 0, BOTTOM, TOP));
    plot.frame(0, Numbers::format);
    for (int i = 0; i < series.size(); i++) {
      plot.band(i);
      plot.line(i, Estimate::value);
    }
    return plot.canvas.figure("Each estimate with its 99% band");
  }

  /** The errors on a logarithmic scale, where the late rounds stay visible. */
  static String errors(List<Series> series) {
    ToDoubleFunction<Estimate> logError = round -> Math.log10(round.error());
    Plot plot = new Plot(series, Axis.covering(all(series, logError), 0.5, BOTTOM, TOP));
    plot.frame(1, Plot::powerOfTen);
    for (int i = 0; i < series.size(); i++) {
      plot.line(i, logError);
    }
    return plot.canvas.figure("The half-width of each band");
  }

  private static DoubleStream all(List<Series> series, ToDoubleFunction<Estimate> quantity) {
    return series.stream().flatMap(one -> one.rounds().stream()).mapToDouble(quantity);
  }

  private static double logSamples(Estimate round) {
    return Math.log10((double) Math.max(1, round.samples()));
  }

  private static String powerOfTen(double exponent) {
    return "1e" + Math.round(exponent);
  }

  private void frame(double leastStep, DoubleFunction<String> label) {
    canvas.rows(leastStep, label);
    canvas.columns(1, Plot::powerOfTen, "points");
    canvas.legend(series.stream().map(Series::label).toList());
  }

  private void band(int i) {
    List<String> outline = new ArrayList<>();
    for (Estimate round : series.get(i).rounds()) {
      double low = round.value() - round.error();
      double high = round.value() + round.error();
      outline.add(0, point(round, low));
      outline.add(point(round, high));
      canvas.line(i, List.of(point(round, low), point(round, high)));
    }
    canvas.add("<polygon class='series%d band' points='%s'/>", i, String.join(" ", outline));
  }

  private void line(int i, ToDoubleFunction<Estimate> quantity) {
    List<String> points = new ArrayList<>();
    for (Estimate round : series.get(i).rounds()) {
      double value = quantity.applyAsDouble(round);
      points.add(point(round, value));
      canvas.add(
          "<circle class='series%d' cx='%.1f' cy='%.1f' r='3'/>",
          i, canvas.x.pixel(logSamples(round)), canvas.y.pixel(value));
    }
    canvas.line(i, points);
  }

  private String point(Estimate round, double value) {
    return canvas.point(logSamples(round), value);
  }
}
