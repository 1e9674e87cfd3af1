package dev.stokes.integrate;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.calculus.Clifford;
import dev.stokes.calculus.FormulaForm;
import dev.stokes.domain.Chain;
import dev.stokes.domain.Domain;
import dev.stokes.engine.spark.Sessions;
import dev.stokes.engine.term.Hashes;
import dev.stokes.field.FormField;
import dev.stokes.geometry.MultivectorField;
import dev.stokes.integrate.gauss.CellFlows;
import dev.stokes.integrate.run.Workers;
import dev.stokes.polynomial.ExactDomain;
import dev.stokes.polynomial.PolynomialForm;
import dev.stokes.symbolic.normal.Assumptions;
import dev.stokes.text.Numbers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Integrates forms over domains, and checks Stokes's theorem.
 *
 * <pre>{@code
 * FormField phi = Expressions.field("x dy - y dx");
 * StokesCheck check = Integrator.on(spark).withSeed(1).verify(phi, Box.cube(2, 1));
 * Estimate length = Integrator.local().withRule(Rule.GAUSS).integrate(phi, Ball.unit(2).boundary());
 * }</pre>
 *
 * <p>Points are added in rounds until the error meets the tolerance or the cap is reached. Tasks
 * make their own points, so a seed gives the same bits on any master, with any partitioning, and
 * without Spark. An integrand with neither a finite value nor a limit at a sampled point raises a
 * {@link StokesException} that names the point. Integrators are immutable and safe to share between
 * threads.
 */
public final class Integrator {
  private final Settings settings;

  private Integrator(Settings settings) {
    this.settings = settings;
  }

  /** Returns an integrator that evaluates its points on Spark. */
  public static Integrator on(SparkSession spark) {
    Sessions.usable(spark);
    return onContext(() -> Sessions.usable(spark).sparkContext(), false);
  }

  /**
   * Returns the same with no session, which takes a second longer to start than its context.
   *
   * @hidden
   */
  @Internal
  public static Integrator onContext(Supplier<SparkContext> spark, boolean onDemand) {
    return local()
        .with(copy -> copy.workers = () -> onDemand ? Workers.onDemand(spark) : Workers.on(spark));
  }

  /**
   * Returns an integrator that evaluates its points on the calling thread, and asks for a session
   * only when the work turns out to be worth the start of one.
   */
  public static Integrator onDemand(Supplier<SparkSession> spark) {
    return onContext(() -> Sessions.usable(spark.get()).sparkContext(), true);
  }

  /** Returns an integrator that evaluates its points on the calling thread. */
  public static Integrator local() {
    return new Integrator(new Settings());
  }

  /** Returns a copy with this rule. The default is {@link Rule#AUTO}. */
  public Integrator withRule(Rule rule) {
    return with(copy -> copy.rule = rule);
  }

  /** Returns a copy with this seed. The default is 0. */
  public Integrator withSeed(long seed) {
    return with(copy -> copy.seed = seed);
  }

  /**
   * Returns a copy with this target for the error, relative to the integral of the integrand's
   * absolute value (for {@link #verify}, the larger side's). The default is 1e-5, or 1e-3 for plain
   * Monte Carlo.
   */
  public Integrator withTolerance(double tolerance) {
    if (!(tolerance > 0) || Double.isInfinite(tolerance)) {
      throw new StokesException(
          "the tolerance must be a positive number, but it is " + Numbers.format(tolerance));
    }
    return with(copy -> copy.tolerance = tolerance);
  }

  /** Returns a copy that spends this many points on each integral, rounded up as the rule needs. */
  public Integrator withSamples(long samples) {
    return with(copy -> copy.samples = checkedCount(samples));
  }

  /**
   * Returns a copy that gives up on the tolerance at this many points for each integral. The
   * default is 2^30, or 1,024 for each cell of a mesh if that is more.
   */
  public Integrator withMaxSamples(long maxSamples) {
    return with(copy -> copy.maxSamples = checkedCount(maxSamples));
  }

  /**
   * Returns a copy whose checks also agree if the gap is at most this share of the larger side's
   * absolute value, to allow for a solver's own error. The default is 0.
   */
  public Integrator withAllowance(double share) {
    if (!(share >= 0) || Double.isInfinite(share)) {
      throw new StokesException(
          "the allowance must be 0 or more, but it is " + Numbers.format(share));
    }
    return with(copy -> copy.allowance = share);
  }

  /** Returns a copy that reports its progress. */
  public Integrator withProgress(ProgressListener listener) {
    return with(copy -> copy.progress = listener);
  }

  /** Integrates a k-form over a k-dimensional domain. */
  public Estimate integrate(FormField form, Domain domain) {
    return integrate(List.of(form), domain, false).get(0);
  }

  /** Integrates the real and the imaginary part of a k-form. */
  public ComplexEstimate integrateComplex(FormField form, Domain domain) {
    List<Estimate> parts = integrate(List.of(form.re(), form.im()), domain, false);
    return new ComplexEstimate(parts.get(0), parts.get(1));
  }

  /** Integrates the real and the imaginary part of a function; see {@link #integrateDensity}. */
  public ComplexEstimate integrateComplexDensity(FormField density, Domain domain) {
    List<Estimate> parts = integrate(List.of(density.re(), density.im()), domain, true);
    return new ComplexEstimate(parts.get(0), parts.get(1));
  }

  /**
   * Refuses a domain that breaks an assumption.
   *
   * @hidden
   */
  @Internal
  public static void check(Assumptions assumptions, Domain domain) {
    AssumptionCheck.check(assumptions, domain);
  }

  private List<Estimate> integrate(List<FormField> forms, Domain domain, boolean densities) {
    check(forms.get(0).assumptions(), domain);
    Workers workers = settings.workers.get();
    List<Integral> integrals =
        forms.stream()
            .map(
                form ->
                    densities
                        ? new Integral(
                            settings,
                            workers,
                            smooth -> Densities.pieces(form, domain, smooth),
                            domain,
                            key(0))
                        : new Integral(settings, workers, form, domain, key(0)))
            .toList();
    double scale = refine(integrals, 0);
    return IntStream.range(0, forms.size())
        .mapToObj(
            i -> integrals.get(i).estimate(scale).warning(DataWarnings.of(domain, forms.get(i))))
        .toList();
  }

  /**
   * Integrates a scalar field against the length, area or volume of a domain, whatever its
   * orientation. A part that a map covers twice counts twice.
   */
  public Estimate integrateDensity(FormField density, Domain domain) {
    return integrate(List.of(density), domain, true).get(0);
  }

  /** Checks the theorem for the real and the imaginary part of a form. */
  public ComplexCheck verifyComplex(FormField form, Domain domain) {
    return compareParts(form, form.d(), false, domain);
  }

  /** The same with a claimed derivative. */
  public ComplexCheck verifyComplex(FormField form, FormField derivative, Domain domain) {
    return compareParts(form, derivative, true, domain);
  }

  /** The derivative is split after it is taken, so that of a holomorphic form cancels exactly. */
  private ComplexCheck compareParts(
      FormField form, FormField derivative, boolean claimed, Domain domain) {
    check(form.assumptions().and(derivative.assumptions()), domain);
    Sides real = new Sides(form.re(), derivative.re(), claimed, domain);
    Sides imaginary = new Sides(form.im(), derivative.im(), claimed, domain);
    double scale =
        refine(
            List.of(real.boundary, real.interior, imaginary.boundary, imaginary.interior),
            Math.max(real.floor, imaginary.floor) / settings.tolerance());
    return new ComplexCheck(real.check(scale, 2), imaginary.check(scale, 2));
  }

  /**
   * Checks the fundamental theorem of geometric calculus, ∫ ∇F dV = ∮ nF dS, on a domain of full
   * dimension in Euclidean space.
   */
  public CliffordCheck verify(MultivectorField field, Domain domain) {
    return compare(field, null, domain);
  }

  /** Checks that theorem with a claimed ∇F in place of the computed one. */
  public CliffordCheck verify(MultivectorField field, MultivectorField derivative, Domain domain) {
    return compare(field, derivative.forms(), domain);
  }

  private CliffordCheck compare(
      MultivectorField field, @Nullable List<FormulaForm> claimed, Domain domain) {
    List<Clifford.Sides> components =
        new Clifford(false)
            .theorem(field.forms(), claimed, domain.dimension(), domain.ambientDimension());
    Map<List<Integer>, StokesCheck> checks = new LinkedHashMap<>();
    for (Clifford.Sides sides : components) {
      FormulaForm inside = sides.claimed();
      checks.put(
          sides.row(),
          withSeed(key(3 + checks.size()))
              .compare(
                  FormField.wrap(sides.flux()),
                  inside == null ? null : FormField.wrap(inside),
                  domain,
                  components.size()));
    }
    return new CliffordCheck(checks);
  }

  /** Integrates φ over the boundary of a domain and dφ over the domain, and compares the two. */
  public StokesCheck verify(FormField form, Domain domain) {
    return compare(form, null, domain, 1);
  }

  /** Compares the two sides with a claimed dφ in place of the computed one. */
  public StokesCheck verify(FormField form, FormField derivative, Domain domain) {
    return compare(form, derivative, domain, 1);
  }

  /**
   * Samples the integral of a polynomial form of any size, where its terms lie. The domain may not
   * be a mesh. For the exact value, see {@link ExactDomain#integrate}.
   */
  public Estimate integrate(PolynomialForm form, ExactDomain domain) {
    return PolynomialIntegral.of(settings, form, domain, key(0));
  }

  /** Samples a polynomial form over a boundary and a claimed dφ over the domain, and compares. */
  public StokesCheck verify(PolynomialForm form, PolynomialForm derivative, ExactDomain domain) {
    Domain.checkDegrees(domain, domain.dimension(), form.degree(), derivative.degree());
    return new StokesCheck(
        PolynomialIntegral.of(settings, form, domain.boundary(), key(1)),
        PolynomialIntegral.of(settings, derivative, domain, key(2)),
        true,
        new StokesCheck.Leeway(StokesCheck.margin(1), 0, settings.allowance));
  }

  private StokesCheck compare(
      FormField form, @Nullable FormField claimed, Domain domain, int comparisons) {
    FormField derivative = claimed == null ? form.d() : claimed;
    check(form.assumptions().and(derivative.assumptions()), domain);
    Sides sides = new Sides(form, derivative, claimed != null, domain);
    return sides.check(
        refine(List.of(sides.boundary, sides.interior), sides.floor / settings.tolerance()),
        comparisons);
  }

  /** The two integrals of one comparison. */
  private final class Sides {
    private final FormField form;
    private final @Nullable FormField claimed;
    private final Domain domain;
    private final Workers workers = settings.workers.get();
    private final Integral boundary;
    private final Integral interior;
    private final OptionalDouble stored;
    private final @Nullable Residuals residuals;

    /**
     * Where the flow runs along the boundary, both sides are rounding, and say nothing of its size.
     */
    private final double floor;

    Sides(FormField form, FormField derivative, boolean isClaimed, Domain domain) {
      Domain.checkDegrees(domain, domain.dimension(), form.degree(), derivative.degree());
      this.form = form;
      this.domain = domain;
      claimed = isClaimed ? derivative : null;
      boundary = new Integral(settings, workers, form, domain.boundary(), key(1));
      interior = new Integral(settings, workers, derivative, domain, key(2));
      stored =
          domain instanceof Chain mesh
              ? mesh.dataRounding(form, derivative)
              : OptionalDouble.empty();
      residuals =
          domain instanceof Chain mesh
                  && stored.isPresent()
                  && DataWarnings.haveResiduals(mesh, form)
              ? residuals(form, derivative, mesh)
              : null;
      floor = residuals == null ? 0 : residuals.floor();
    }

    StokesCheck check(double scale, int comparisons) {
      StokesCheck check =
          new StokesCheck(
              boundary.estimate(scale).warning(DataWarnings.ofCheck(domain, form, claimed)),
              interior.estimate(scale),
              boundary.isTrusted(scale) && interior.isTrusted(scale),
              new StokesCheck.Leeway(
                  StokesCheck.margin(comparisons),
                  floor + stored.orElse(0) * (boundary.magnitude() + interior.magnitude()),
                  settings.allowance));
      boolean disagrees = check.verdict() == Verdict.DISAGREE;
      if (stored.isPresent()) {
        Residuals cells = residuals;
        return cells == null
            ? check
            : check.with(
                cells
                    .where()
                    .filter(where -> disagrees)
                    .map(where -> new Diagnosis(cells.toString(), where))
                    .orElse(null),
                cells);
      }
      return disagrees
          ? check.with(Diagnosis.of(form, claimed, domain, check.gap(), workers).orElse(null), null)
          : check;
    }
  }

  /**
   * Integrates φ over the boundary of each cell and a claimed dφ over the cell, where the cells are
   * held. A form that reads data on cells takes, on each face, the mean of the two sides.
   */
  public Residuals residuals(FormField form, FormField derivative, Chain mesh) {
    Domain.checkDegrees(mesh, mesh.dimension(), form.degree(), derivative.degree());
    Domain.checkFits(
        mesh, 0, mesh.ambientDimension(), 0, Math.max(form.dimension(), derivative.dimension()));
    if (!DataWarnings.haveResiduals(mesh, form)) {
      throw new StokesException(
          "the residuals of a finite-volume case come from its fluxes on faces; use balance");
    }
    return new Residuals(
        mesh.cells(),
        CellFlows.of(
            form,
            derivative,
            mesh.cells(),
            settings.tolerance() / 1000,
            mesh.dataRounding(form, derivative).orElse(0)));
  }

  /** Adds rounds until no integral wants more, and returns the scale that the tolerance is of. */
  private double refine(List<Integral> integrals, double leastScale) {
    double scale = 0;
    for (boolean again = true; again; ) {
      again = false;
      for (Integral integral : integrals) {
        again |= integral.refine(scale);
      }
      double largest =
          integrals.stream().mapToDouble(Integral::magnitude).reduce(leastScale, Math::max);
      settings.progress.update(
          again
              ? integrals.stream()
                  .mapToDouble(integral -> integral.progress(largest))
                  .average()
                  .orElse(1)
              : 1,
          integrals.stream().mapToLong(Integral::samples).sum());
      scale = largest;
    }
    return scale;
  }

  private long key(int stream) {
    return Hashes.random(Hashes.mix(settings.seed), stream);
  }

  private Integrator with(Consumer<Settings> change) {
    Settings copy = settings.copy();
    change.accept(copy);
    return new Integrator(copy);
  }

  private static long checkedCount(long samples) {
    if (samples < 1 || samples > Settings.SAMPLE_LIMIT) {
      throw new StokesException(
          "a number of samples must be between 1 and 1e17, but it is " + samples);
    }
    return samples;
  }
}
