package dev.stokes.polynomial;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.algebra.Notation;
import dev.stokes.domain.Ball;
import dev.stokes.domain.Chain;
import dev.stokes.domain.Domain;
import dev.stokes.domain.Simplex;
import dev.stokes.domain.exact.MomentSampler;
import dev.stokes.domain.exact.MomentSums;
import dev.stokes.domain.exact.Moments;
import dev.stokes.domain.exact.SimplexIntegrals;
import dev.stokes.engine.term.Shape;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A domain over which polynomial forms integrate exactly: a box, a simplex, a ball or a mesh, its
 * image under polynomial maps, or the boundary of one of those.
 *
 * <pre>{@code
 * PolynomialForm phi = Expressions.polynomial("x dy - y dx", NumberKind.RATIONALS);
 * ExactDomain.ball(2).verify(phi);                          // agree: boundary 2 pi, interior 2 pi
 * ExactDomain.cube(2, Rational.of(5, 4)).integrate(phi.d()); // 25/8
 * }</pre>
 *
 * <p>Orientations are those of {@link Domain}. A form's or a mesh's doubles are read as {@link
 * Rational#from} reads them. A distributed form is integrated where it lies. Domains are immutable
 * and safe to share between threads.
 */
public final class ExactDomain {
  private static final NumberKind Q = NumberKind.RATIONALS;

  private final String name;

  // The source is one of these two.
  private final @Nullable Moments moments;
  private final @Nullable Chain mesh;

  /** The maps that carry the source, the last first. */
  private final List<PolynomialForm[]> maps;

  /** How many times the boundary has been taken. */
  private final int boundaries;

  private ExactDomain(
      String name,
      @Nullable Moments moments,
      @Nullable Chain mesh,
      List<PolynomialForm[]> maps,
      int boundaries) {
    this.name = name;
    this.moments = moments;
    this.mesh = mesh;
    this.maps = maps;
    this.boundaries = boundaries;
  }

  private static ExactDomain of(String name, Moments moments) {
    return new ExactDomain(name, moments, null, List.of(), 0);
  }

  /** Returns the cube [0, side]^dimension. */
  public static ExactDomain cube(int dimension, Number side) {
    Number[] to = new Number[Domain.checkedDimension(dimension, "box")];
    Arrays.fill(to, side);
    return box(Collections.nCopies(dimension, 0).toArray(Number[]::new), to);
  }

  /** Returns the box from one corner to another. Each side that runs downward reverses it. */
  public static ExactDomain box(Number[] from, Number[] to) {
    return box(scalars(from), scalars(to));
  }

  private static PolynomialForm[] scalars(Number[] numbers) {
    return Arrays.stream(numbers)
        .map(x -> PolynomialForm.scalar(Q, x))
        .toArray(PolynomialForm[]::new);
  }

  /**
   * Returns the region of an iterated integral, whose ends are polynomials in earlier coordinates.
   */
  public static ExactDomain box(PolynomialForm[] from, PolynomialForm[] to) {
    if (from.length != to.length) {
      throw new StokesException(
          "the box has " + from.length + " lower ends but " + to.length + " upper ends");
    }
    int n = Domain.checkedDimension(from.length, "box");
    List<String> sides = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      sides.add("[" + from[i] + ", " + to[i] + "]");
      if (from[i].degree() + to[i].degree() > 0
          || Math.max(from[i].dimension(), to[i].dimension()) > i) {
        throw new StokesException(
            "the ends of side " + (i + 1) + " may use earlier coordinates only");
      }
      if (from[i].equals(to[i])) {
        throw new StokesException("the box is empty: side " + (i + 1) + " is " + sides.get(i));
      }
    }
    String name =
        n > 1 && sides.stream().distinct().count() == 1
            ? "the cube " + sides.get(0) + "^" + n
            : "the box " + String.join(" x ", sides);
    if (IntStream.range(0, n).allMatch(i -> from[i].isConstant() && to[i].isConstant())) {
      return of(name, new Moments.Box(numbers(from), numbers(to)));
    }
    PolynomialForm[] point = new PolynomialForm[n];
    for (int i = 0; i < n; i++) {
      PolynomialForm[] earlier = Arrays.copyOf(point, i);
      PolynomialForm start = from[i].as(Q).pullback(earlier);
      PolynomialForm length = to[i].as(Q).pullback(earlier).minus(start);
      point[i] = start.plus(length.wedge(PolynomialForm.coordinate(Q, i + 1)));
    }
    return cube(n, 1).carried(name, point);
  }

  private static List<Rational> numbers(PolynomialForm[] ends) {
    return Arrays.stream(ends).map(end -> (Rational) end.as(Q).coefficient()).toList();
  }

  /** Returns the standard simplex of R^dimension. */
  public static ExactDomain simplex(int dimension) {
    return of(Simplex.standard(dimension).toString(), new Moments.Simplex(dimension));
  }

  /** Returns the unit ball of R^dimension. */
  public static ExactDomain ball(int dimension) {
    return of(Ball.unit(dimension).toString(), new Moments.Ball(dimension));
  }

  /** Returns the ball with this center and radius. */
  public static ExactDomain ball(Number[] center, Number radius) {
    Rational size = Rational.from(radius);
    if (size.signum() <= 0) {
      throw new StokesException("the ball is empty: its radius is " + size);
    }
    PolynomialForm[] point = scalars(center);
    String name = "the ball of radius " + size + " about " + Arrays.toString(point);
    Arrays.setAll(point, i -> point[i].plus(PolynomialForm.coordinate(Q, i + 1).times(size)));
    return ball(center.length).carried(name, point);
  }

  /** Returns a mesh of simplices. */
  public static ExactDomain mesh(Chain mesh) {
    return new ExactDomain(mesh.toString(), null, mesh, List.of(), 0);
  }

  /** Returns the image under the map whose components are these polynomials. */
  public ExactDomain map(PolynomialForm... components) {
    return map(Notation.indexed(), components);
  }

  /** Returns the image under a map, which is described with these names for its parameters. */
  public ExactDomain map(Notation parameters, PolynomialForm... components) {
    int used = Arrays.stream(components).mapToInt(TermSum::dimension).reduce(0, Math::max);
    if (used > ambientDimension()) {
      throw new StokesException(
          "the map uses u" + used + ", but " + this + " lies in R^" + ambientDimension());
    }
    String map = parameters.orElse("u", used).rename(Arrays.toString(components));
    return carried(parameters.rename(name) + " under the map " + map, components.clone());
  }

  private ExactDomain carried(String image, PolynomialForm[] map) {
    List<PolynomialForm[]> longer = new ArrayList<>(maps);
    longer.add(0, map);
    return new ExactDomain(image, moments, mesh, longer, boundaries);
  }

  /** Returns the oriented boundary. */
  public ExactDomain boundary() {
    if (dimension() == 0) {
      throw new StokesException(this + " has dimension 0, and so no boundary");
    }
    String faces = "the boundary of " + name;
    return mesh != null
        ? new ExactDomain(faces, null, mesh.boundary(), maps, 0)
        : new ExactDomain(faces, moments, null, maps, boundaries + 1);
  }

  /** Returns k, the degree of the forms that integrate over the domain. */
  public int dimension() {
    return mesh != null
        ? mesh.dimension()
        : Objects.requireNonNull(moments).dimension() - boundaries;
  }

  /** Returns the n of the R^n that the domain lies in. */
  public int ambientDimension() {
    if (!maps.isEmpty()) {
      return maps.get(0).length;
    }
    return mesh != null ? mesh.ambientDimension() : dimension() + boundaries;
  }

  /** Returns what may be wrong with a mesh, such as cells whose orientations conflict. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(mesh == null ? List.of() : mesh.warnings());
    if (mesh != null && mesh.isCut()) {
      warnings.add(
          "the corners of a cut are rounded to doubles, so an integral is exact only for the rounded cut");
    }
    return List.copyOf(warnings);
  }

  /** Integrates a k-form. */
  public ExactIntegral integrate(PolynomialForm form) {
    PolynomialForm pulled = onSource(real(form, Q));
    if (mesh != null) {
      return new ExactIntegral(SimplexIntegrals.integrate(pulled, mesh), 0);
    }
    Moments source = Objects.requireNonNull(moments);
    Shape shape = pulled.terms.shape();
    boolean faces = boundaries == 1;
    List<Rational> parts = pulled.terms.fold(blocks -> MomentSums.of(shape, blocks, source, faces));
    return new ExactIntegral(
        parts.stream().reduce(Rational.ZERO, Rational::plus), source.piPower());
  }

  /**
   * Integrates a polynomial against the volume, whatever the orientation. The domain must be a box
   * with fixed ends, a simplex or a ball, since the measure of any other may hold a root.
   */
  public ExactIntegral integrateDensity(PolynomialForm density) {
    int[] all = IntStream.rangeClosed(1, dimension()).toArray();
    PolynomialForm volume = PolynomialForm.dx(Q, all);
    if (mesh != null
        || boundaries > 0
        || dimension() != ambientDimension()
        || !onSource(volume).isConstant()) {
      throw new StokesException(
          "the measure of " + name + " is no polynomial, so a density on it has no exact integral");
    }
    return integrate(
        real(density, Q)
            .scalarLike(volume)
            .wedge(volume)
            .times(integrate(volume).rational().signum()));
  }

  /** Integrates φ over the boundary and dφ over the domain. */
  public ExactCheck verify(PolynomialForm form) {
    PolynomialForm exact = real(form, Q);
    return verify(exact, exact.d());
  }

  /** Integrates φ over the boundary and a claimed dφ over the domain. */
  public ExactCheck verify(PolynomialForm form, PolynomialForm derivative) {
    Domain.checkDegrees(name, dimension(), form.degree(), derivative.degree());
    ExactCheck check = new ExactCheck(boundary().integrate(form), integrate(derivative));
    // The theorem holds on any chain, so on a mesh only gaps can make it fail for the true
    // derivative.
    if (mesh != null && !check.agrees() && !check.boundary().equals(integrate(real(form, Q).d()))) {
      throw new StokesException(
          "the cells do not meet exactly, since vertices that were joined differ in their last digits; use a method that allows for rounding");
    }
    return check;
  }

  /**
   * Returns a sampler of a form's integral.
   *
   * @hidden
   */
  @Internal
  public MomentSampler sampler(PolynomialForm form) {
    if (moments == null) {
      throw new StokesException("a polynomial form is not sampled on a mesh; integrate it exactly");
    }
    // A pullback in doubles could lose digits that the sampler would not know of.
    PolynomialForm pulled = onSource(real(form, maps.isEmpty() ? form.kind() : Q));
    return new MomentSampler(pulled, moments, boundaries == 1);
  }

  private static PolynomialForm real(PolynomialForm form, NumberKind kind) {
    if (form.kind().modulus() != 0) {
      throw new StokesException("a form of " + form.kind() + " has no integral");
    }
    return form.as(kind);
  }

  private PolynomialForm onSource(PolynomialForm form) {
    Domain.checkFits(name, dimension(), ambientDimension(), form.degree(), form.dimension());
    PolynomialForm pulled = boundaries > 1 ? PolynomialForm.zero(Q, form.degree()) : form;
    for (PolynomialForm[] map : maps) {
      pulled = pulled.pullback(Arrays.stream(map).map(f -> f.as(Q)).toArray(PolynomialForm[]::new));
    }
    return pulled;
  }

  @Override
  public String toString() {
    return name;
  }
}
