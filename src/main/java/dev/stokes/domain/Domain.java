package dev.stokes.domain;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.algebra.Notation;
import dev.stokes.field.FormField;
import dev.stokes.field.SmoothMap;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.ExprPrinter;
import dev.stokes.text.Markup;
import dev.stokes.text.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An oriented k-dimensional domain in R^n, over which a k-form integrates.
 *
 * <pre>{@code
 * Domain shell = Ball.of(new double[] {0, 0, 0}, 2).minus(Ball.unit(3));
 * Domain sphere = Ball.unit(3).boundary();
 * Domain helix = Box.cube(1, 10).map(Expressions.map("[cos(u1), sin(u1), u1]"));
 * }</pre>
 *
 * <p>A boundary is oriented outward normal first. Domains are immutable and safe to share between
 * threads.
 */
public abstract sealed class Domain permits Ball, Box, Chain, Derived, Simplex {
  /** The largest dimension of a box, a ball or a simplex. */
  static final int MAX_DIMENSION = 1000;

  Domain() {}

  /** Returns k. */
  public abstract int dimension();

  /** Returns n. */
  public abstract int ambientDimension();

  /** Returns the oriented boundary, of dimension k − 1. */
  public abstract Domain boundary();

  /** Returns what may be wrong with the domain, such as cells whose orientations conflict. */
  public List<String> warnings() {
    return List.of();
  }

  /** The boxes, balls, simplices and chains that the domain is made from. */
  List<Domain> sources() {
    return List.of(this);
  }

  /**
   * Returns whether the domain is a formal sum of others.
   *
   * @hidden
   */
  @Internal
  public final boolean isSum() {
    return sources().size() > 1;
  }

  /** The pieces for a form that is known to fit the domain. */
  abstract List<Piece> split(FormField form, boolean smooth);

  /**
   * Returns the plain integrals whose sum is the integral of a form.
   *
   * @param smooth whether the rule needs smooth parameters, even if they spread points unevenly
   * @hidden
   */
  @Internal
  public final List<Piece> pieces(FormField form, boolean smooth) {
    checkFits(this, dimension(), ambientDimension(), form.degree(), form.dimension());
    return Conditioning.of(split(form, smooth));
  }

  /** The domain in LaTeX, as a factor or in brackets. */
  abstract String latex(Notation notation);

  /** Returns the domain in LaTeX. */
  public final String toLatex(Notation notation) {
    return latex(notation);
  }

  static String latexPoint(double[] point) {
    return Arrays.stream(point)
        .mapToObj(Markup.LATEX::number)
        .collect(Collectors.joining(", ", "(", ")"));
  }

  /** Returns the image under a map whose parameters are this domain's coordinates. */
  public final Domain map(SmoothMap map) {
    return map(map, Notation.indexed());
  }

  /** Returns the image under a map, which is described with these names for its parameters. */
  public final Domain map(SmoothMap map, Notation parameters) {
    Notation names = parameters.orElse("u", ambientDimension());
    int used = map.expressions().stream().mapToInt(Expr::maxVariable).reduce(0, Math::max);
    if (used > ambientDimension()) {
      throw new StokesException(
          "the map uses %s, but %s lies in R^%s"
              .formatted(parameters.orElse("u", used).coordinate(used), this, ambientDimension()));
    }
    Function<Markup, String> image =
        markup ->
            map.expressions().stream()
                .map(new ExprPrinter(markup, names::coordinate)::print)
                .collect(Collectors.joining(", "));
    String point =
        parameters.names().isEmpty()
            ? "u"
            : names.names().stream()
                .map(Markup.LATEX::name)
                .collect(Collectors.joining(", ", "(", ")"));
    return carried(
        map,
        parameters.rename(toString()) + " under the map [" + image.apply(Markup.PLAIN) + "]",
        "\\{\\left(%s\\right) : %s \\in %s\\}"
            .formatted(image.apply(Markup.LATEX), point, latex(names)));
  }

  final Domain carried(SmoothMap map, String name, String latex) {
    return new Derived(
        name,
        notation -> latex,
        dimension(),
        map.expressions().size(),
        (form, smooth) ->
            split(form.pullback(map), smooth).stream().map(piece -> piece.under(map)).toList(),
        () -> boundary().carried(map, "the boundary of " + name, "\\partial " + latex),
        sources());
  }

  /** Returns the formal sum with a domain of the same dimension. Shared faces cancel in the sum. */
  public final Domain plus(Domain other) {
    if (other.dimension() != dimension()) {
      throw new StokesException(
          "cannot add domains of dimensions " + dimension() + " and " + other.dimension());
    }
    return new Derived(
        this + " plus " + other,
        notation -> "(" + latex(notation) + " + " + other.latex(notation) + ")",
        dimension(),
        Math.min(ambientDimension(), other.ambientDimension()),
        (form, smooth) ->
            Stream.concat(split(form, smooth).stream(), other.split(form, smooth).stream())
                .toList(),
        () -> boundary().plus(other.boundary()),
        Stream.concat(sources().stream(), other.sources().stream()).toList());
  }

  /** Returns the formal difference, such as a region with a hole. */
  public final Domain minus(Domain other) {
    return plus(other.negate());
  }

  /** Returns the domain with the opposite orientation. */
  public final Domain negate() {
    return times(-1);
  }

  /** Returns the domain counted this many times. */
  public final Domain times(double weight) {
    if (!Double.isFinite(weight)) {
      throw new StokesException("the weight of a domain is not finite (" + weight + ")");
    }
    return new Derived(
        Numbers.format(weight) + " times (" + this + ")",
        notation -> "(" + Markup.LATEX.scaled(Markup.LATEX.number(weight), latex(notation)) + ")",
        dimension(),
        ambientDimension(),
        (form, smooth) -> split(form, smooth).stream().map(piece -> piece.times(weight)).toList(),
        () -> boundary().times(weight),
        sources());
  }

  /**
   * Refuses a form that does not fit a k-dimensional domain in R^n.
   *
   * @hidden
   */
  @Internal
  public static void checkFits(Object domain, int k, int n, int degree, int largestIndex) {
    if (degree != k) {
      throw new StokesException(
          "a %s-form cannot be integrated over %s, which has dimension %s"
              .formatted(degree, domain, k));
    }
    if (largestIndex > n) {
      throw new StokesException(
          "the form uses index " + largestIndex + ", but " + domain + " lies in R^" + n);
    }
  }

  /**
   * Refuses a form and a derivative that do not suit the theorem on a k-dimensional domain.
   *
   * @hidden
   */
  @Internal
  public static void checkDegrees(Object domain, int k, int form, int derivative) {
    if (form != k - 1) {
      throw new StokesException(
          "Stokes's theorem on %s needs a form of degree %s, but the degree is %s"
              .formatted(domain, k - 1, form));
    }
    if (derivative != k) {
      throw new StokesException(
          "the derivative of a %s-form must have degree %s, but the degree is %s"
              .formatted(form, k, derivative));
    }
  }

  /**
   * Returns the dimension of a box, a simplex or a ball, and refuses one past the limits.
   *
   * @hidden
   */
  @Internal
  public static int checkedDimension(int dimension, String shape) {
    if (dimension < 1 || dimension > MAX_DIMENSION) {
      throw new StokesException(
          "the dimension of a %s must be between 1 and %s, but it is %s"
              .formatted(shape, MAX_DIMENSION, dimension));
    }
    return dimension;
  }

  final void checkHasBoundary() {
    if (dimension() == 0) {
      throw new StokesException(this + " has dimension 0, and so no boundary");
    }
  }
}
