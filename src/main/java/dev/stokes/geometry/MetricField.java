package dev.stokes.geometry;

import dev.stokes.calculus.Form;
import dev.stokes.calculus.FormArray;
import dev.stokes.calculus.FormulaForm;
import dev.stokes.calculus.Geometry;
import dev.stokes.calculus.Riemannian;
import dev.stokes.field.FormField;
import dev.stokes.field.SmoothMap;
import dev.stokes.field.VectorField;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Substitution;
import dev.stokes.symbolic.normal.Assumptions;
import dev.stokes.symbolic.normal.NormalForm;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A symmetric metric on R^n whose entries are formulas, of any signature.
 *
 * <pre>{@code
 * Scope polar = Scope.of(Notation.of("r", "t"));
 * MetricField g = polar.metric("[1, r^2]");
 * FormField minusTwo = g.laplacian(polar.field("r^2 / 2"));
 * }</pre>
 *
 * <p>The signs are those of {@link dev.stokes.algebra.Metric}. A metric that is degenerate
 * everywhere is refused; where it is so only at some points, results have poles. Immutable, safe to
 * share between threads, and held by the driver.
 */
public final class MetricField {
  private final Geometry geometry;

  private final List<List<Expr>> matrix;
  private final NormalForm normal;

  MetricField(List<List<Expr>> matrix, Assumptions assumptions) {
    this.matrix = matrix;
    normal = NormalForm.DOUBLES.assuming(assumptions);
    geometry = Geometry.of(matrix, normal);
  }

  static Assumptions assumptions(Stream<FormField> entries) {
    return entries.map(FormField::assumptions).reduce(Assumptions.NONE, Assumptions::and);
  }

  /** A result holds where the metric and the operands do. */
  private FormField result(Form form, FormField... operands) {
    return FormField.wrap(form)
        .assuming(normal.assumptions())
        .assuming(assumptions(Stream.of(operands)));
  }

  private FormField result(Expr scalar, FormField... operands) {
    return result(FormulaForm.scalar(scalar, false), operands);
  }

  private FormMatrix result(List<List<Expr>> scalars) {
    return FormMatrix.wrap(FormArray.of(scalars, false), normal.assumptions());
  }

  /** Returns the metric that a map into Euclid's space induces on its parameters. */
  public static MetricField induced(SmoothMap map) {
    return new MetricField(
        Riemannian.induced(map.expressions(), null, NormalForm.DOUBLES), Assumptions.NONE);
  }

  /** Returns the metric that this induces on the parameters of a map. */
  public MetricField pullback(SmoothMap map) {
    Assumptions there =
        normal.assumptions().after(Substitution.ofCoordinates(map.expressions())::apply);
    return new MetricField(
        Riemannian.induced(map.expressions(), matrix, NormalForm.DOUBLES.assuming(there)), there);
  }

  /** Returns the entries. */
  public FormMatrix matrix() {
    return result(matrix);
  }

  /** Returns the matrix of 1-forms Γ^a_bc dx^c, whose curvature is Riemann's tensor. */
  public FormMatrix christoffel() {
    return FormMatrix.wrap(new Riemannian(matrix, normal).christoffel(), normal.assumptions());
  }

  /** Returns R_bd = R^a_bad, which is positive on a sphere. */
  public FormMatrix ricci() {
    return result(new Riemannian(matrix, normal).ricci());
  }

  /** Returns R = g^bd R_bd. */
  public FormField scalarCurvature() {
    return result(new Riemannian(matrix, normal).scalarCurvature());
  }

  /** Returns R_bd − R g_bd / 2. */
  public FormMatrix einstein() {
    return result(new Riemannian(matrix, normal).einstein());
  }

  /** Returns R_abcd R^abcd. */
  public FormField kretschmann() {
    return result(new Riemannian(matrix, normal).kretschmann());
  }

  /** Returns the metric with these scalar fields on its diagonal. */
  public static MetricField diagonal(FormField... entries) {
    return new MetricField(
        Geometry.diagonal(expressions(entries)), assumptions(Stream.of(entries)));
  }

  /** Returns the metric with this symmetric matrix of scalar fields. */
  public static MetricField of(FormField[][] matrix) {
    return new MetricField(
        Arrays.stream(matrix).map(MetricField::expressions).toList(),
        assumptions(Stream.of(matrix).flatMap(Stream::of)));
  }

  private static List<Expr> expressions(FormField[] scalars) {
    return Arrays.stream(scalars).map(FormField::expression).toList();
  }

  /** Returns n. */
  public int dimension() {
    return geometry.dimension();
  }

  /** Returns the Hodge star of a field. */
  public FormField hodge(FormField form) {
    return result(geometry.star(form.form()), form);
  }

  /** Returns the inner product of two fields of one degree, as a scalar field. */
  public FormField inner(FormField a, FormField b) {
    return result(geometry.inner(a.form(), b.form()), a, b);
  }

  /** Returns δ = (−1)^(n(k+1)+1) sign(det g) ⋆d⋆ of a field. */
  public FormField codifferential(FormField form) {
    return result(geometry.codifferential(form.form()), form);
  }

  /** Returns Δ = dδ + δd of a field. */
  public FormField laplacian(FormField form) {
    return result(geometry.laplacian(form.form()), form);
  }

  /** Returns a vector field with its index lowered. Its components are along the ∂/∂x_i. */
  public FormField flat(VectorField vector) {
    return result(geometry.flat(vector.expressions()));
  }

  /** Returns a 1-form with its index raised. */
  public VectorField sharp(FormField form) {
    return VectorField.wrap(geometry.sharp(form.form()));
  }

  /** Returns a vector field contracted into the volume form √|det g| dx1 ∧ … ∧ dxn. */
  public FormField flux(VectorField vector) {
    return result(geometry.flux(vector.expressions()));
  }

  /** Returns the gradient of a scalar field. */
  public VectorField gradient(FormField scalar) {
    return VectorField.wrap(geometry.gradient(scalar.expression()));
  }

  /** Returns the divergence of a vector field. */
  public FormField div(VectorField vector) {
    return result(geometry.divergence(vector.expressions()));
  }

  /** Returns the curl of a vector field; see {@link VectorField#curl}. */
  public VectorField curl(VectorField vector) {
    return VectorField.wrap(geometry.curl(vector.expressions()));
  }

  @Override
  public String toString() {
    return "a metric field on R^" + dimension();
  }
}
