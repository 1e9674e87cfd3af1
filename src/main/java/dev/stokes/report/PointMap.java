package dev.stokes.report;

import static dev.stokes.report.Canvas.BOTTOM;
import static dev.stokes.report.Canvas.LEFT;
import static dev.stokes.report.Canvas.RIGHT;
import static dev.stokes.report.Canvas.TOP;

import dev.stokes.algebra.Notation;
import dev.stokes.report.Canvas.Axis;
import dev.stokes.text.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Draws where a rule's points went, and rings the fault. */
final class PointMap {
  /** A closer view leaves out this share of the points at each end of an axis. */
  private static final double OUTER = 0.15;

  /** It is drawn if it is this many times smaller than the whole. */
  private static final double ZOOM = 6;

  private static final double MAX_COORDINATE = 1e150;

  private final List<Plot.Series> series;
  private final Optional<double[]> fault;
  private final Notation notation;
  private final int dimension;

  private PointMap(
      List<Plot.Series> series, Optional<double[]> fault, Notation notation, int dimension) {
    this.series = series;
    this.fault = fault;
    this.notation = notation;
    this.dimension = dimension;
  }

  /**
   * The whole in the first two coordinates; then the crowded part if it is small, or another pair.
   */
  static String of(
      List<Plot.Series> series, Optional<double[]> fault, Notation notation, int dimension) {
    PointMap map = new PointMap(series, fault, notation, dimension);
    String whole = map.figure(1, 0, "The whole domain");
    boolean crowded = map.isCrowded(0) || (dimension > 1 && map.isCrowded(1));
    return crowded
        ? whole + map.figure(1, OUTER, "Closer, where most points went")
        : dimension > 2 ? whole + map.figure(2, 0, "From another side") : whole;
  }

  /**
   * One coordinate of the points of the last series, or of all of them and the fault, ascending.
   */
  private double[] coordinates(int axis, boolean all) {
    DoubleStream points =
        series.stream()
            .skip(all ? 0 : series.size() - 1)
            .flatMap(one -> one.estimate().spots().stream())
            .mapToDouble(point -> point[axis]);
    return DoubleStream.concat(
            points, fault.stream().filter(point -> all).mapToDouble(point -> point[axis]))
        .filter(x -> Math.abs(x) < MAX_COORDINATE)
        .sorted()
        .toArray();
  }

  private Axis axis(int axis, double outer, int from, int to) {
    double[] sorted = coordinates(axis, outer == 0);
    int skipped = (int) (outer * sorted.length);
    return Axis.covering(Arrays.stream(sorted, skipped, sorted.length - skipped), 0, from, to);
  }

  private boolean isCrowded(int axis) {
    return ZOOM * axis(axis, OUTER, 0, 1).span() < axis(axis, 0, 0, 1).span();
  }

  private String figure(int vertical, double outer, String caption) {
    boolean flat = dimension == 1;
    Canvas canvas =
        new Canvas(
            axis(0, outer, LEFT, RIGHT),
            flat ? new Axis(0, 1, BOTTOM, TOP) : axis(vertical, outer, BOTTOM, TOP));
    canvas.columns(canvas.x.span() / 3.5, PointMap::label, notation.coordinate(1));
    if (!flat) {
      canvas.rows(0, PointMap::label);
      canvas.add(
          "<text x='%d' y='20' text-anchor='end'>%s</text>",
          LEFT - 16, HtmlReport.escape(notation.coordinate(vertical + 1)));
    }
    canvas.legend(series.stream().map(Plot.Series::label).toList());
    for (int i = series.size() - 1; i >= 0; i--) {
      List<double[]> spots = series.get(i).estimate().spots();
      for (int n = 0; n < spots.size(); n++) {
        // On a line the points are spread upward, only so that their density shows.
        mark(
            canvas,
            "<circle class='series" + i + " spot' cx='%.1f' cy='%.1f' r='1.6'/>",
            spots.get(n)[0],
            flat ? (n * Math.E + 0.5) % 1 : spots.get(n)[vertical]);
      }
    }
    fault.ifPresent(
        point -> {
          double[] seen =
              Arrays.stream(point)
                  .map(
                      x ->
                          Math.abs(x) < MAX_COORDINATE
                              ? x
                              : Math.copySign(Double.POSITIVE_INFINITY, x))
                  .toArray();
          mark(
              canvas,
              "<circle class='fault' cx='%.1f' cy='%.1f' r='9'/>",
              canvas.x.atRim(seen[0]),
              flat ? 0.5 : canvas.y.atRim(seen[vertical]));
          canvas.add(
              "<text class='fault-label' x='%d' y='20' text-anchor='end'>○ the fault</text>",
              RIGHT);
        });
    return canvas.figure(caption);
  }

  private static void mark(Canvas canvas, String shape, double x, double y) {
    if (canvas.x.holds(x) && canvas.y.holds(y)) {
      canvas.add(shape, canvas.x.pixel(x), canvas.y.pixel(y));
    }
  }

  static String label(double tick) {
    return Numbers.format(tick, 6);
  }
}
