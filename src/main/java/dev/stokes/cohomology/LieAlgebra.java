package dev.stokes.cohomology;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.algebra.KForm;
import dev.stokes.algebra.Notation;
import dev.stokes.engine.spark.Sessions;
import dev.stokes.engine.term.Block;
import dev.stokes.engine.term.Limits;
import dev.stokes.engine.term.NumberFunction;
import dev.stokes.engine.term.Subsets;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import dev.stokes.polynomial.PolynomialForm;
import dev.stokes.polynomial.PolynomialTerm;
import dev.stokes.polynomial.TermSum;
import dev.stokes.symbolic.Constants;
import dev.stokes.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/**
 * A Lie algebra, given by its structure equations d(dx_i) = w_i, and its cohomology.
 *
 * <pre>{@code
 * LieAlgebra heisenberg = LieAlgebra.of(KForm.zero(2), KForm.zero(2), KForm.dx(1, 2));
 * long[] betti = heisenberg.betti();                        // 1, 2, 2, 1
 * List<PolynomialForm> classes = heisenberg.representatives(1);
 * boolean vanishes = heisenberg.primitive(classes.get(0).wedge(classes.get(1))).isPresent();
 * }</pre>
 *
 * <p>All arithmetic is exact, over the rationals or modulo a prime. The complex is split by the
 * gradings that the basis shows, and large work runs on Spark if a session is running. Over the
 * rationals, a block's rank is proved, or found modulo random primes so that it is wrong with a
 * chance below 2⁻⁸⁰. Immutable, and safe to share between threads.
 */
public final class LieAlgebra {
  /** Up to this dimension a double holds any Betti number. */
  private static final int MAX_DIMENSION = 56;

  private static final int FORM_BYTES = 1000;

  private final Equations equations;
  private final BucketRun run;

  private LieAlgebra(Equations equations, BucketRun run) {
    this.equations = equations;
    this.run = run;
  }

  /**
   * Returns the algebra over the rationals with these 2-forms as the d(dx_i). A coefficient must be
   * a whole number, a short decimal or a small fraction, and not a rounded number such as √2.
   */
  public static LieAlgebra of(KForm... derivatives) {
    DoubleConsumer refusal =
        c -> {
          throw new StokesException(
              "the constant "
                  + Numbers.format(c)
                  + " is rounded, and cohomology needs exact numbers");
        };
    return of(
        NumberKind.RATIONALS, Stream.of(derivatives).map(form -> exact(form, refusal)).toList());
  }

  /** Returns the algebra with these constant 2-forms as the d(dx_i), over their kind of number. */
  public static LieAlgebra of(PolynomialForm first, PolynomialForm... others) {
    List<PolynomialForm> all = Stream.concat(Stream.of(first), Stream.of(others)).toList();
    return first.kind().isExact()
        ? of(first.kind(), all)
        : of(all.stream().map(PolynomialForm::toDoubles).toArray(KForm[]::new));
  }

  /**
   * Returns a form with the fractions that its doubles stand for. Of any other, {@code rounded}
   * hears.
   *
   * @hidden
   */
  @Internal
  public static PolynomialForm exact(KForm form, DoubleConsumer rounded) {
    NumberFunction fraction =
        (row, c) -> {
          Optional<Rational> simple = Constants.simplest(c);
          if (simple.isEmpty()) {
            rounded.accept(c.doubleValue());
          }
          return simple.orElseGet(() -> Rational.from(c));
        };
    return (PolynomialForm)
        TermSum.wrap(form.collect().terms().map(NumberKind.RATIONALS, fraction));
  }

  private static LieAlgebra of(NumberKind kind, List<PolynomialForm> derivatives) {
    int n = derivatives.size();
    if (n > MAX_DIMENSION) {
      throw new StokesException(
          "a Lie algebra may have " + MAX_DIMENSION + " generators at most, but this has " + n);
    }
    List<Map<Long, Rational>> constants = new ArrayList<>();
    for (PolynomialForm form : derivatives) {
      String name = "d(dx" + (constants.size() + 1) + ")";
      if (form.degree() != 2 && !form.isZero()) {
        throw new StokesException(
            name + " must be a 2-form or 0, but it has degree " + form.degree());
      }
      Map<Long, Rational> terms = new TreeMap<>();
      masks(name, form, kind, n).forEach((mask, c) -> terms.put(mask, Rational.from(c)));
      constants.add(terms);
    }
    Equations equations = new Equations(kind, constants);
    equations.checkJacobi();
    return new LieAlgebra(equations, new BucketRun(null, fraction -> {}));
  }

  private static Map<Long, Number> masks(String name, PolynomialForm form, NumberKind kind, int n) {
    if (!form.kind().equals(kind)) {
      throw new StokesException(name + " has " + form.kind() + ", but the algebra has " + kind);
    }
    if (!form.isConstant()) {
      throw new StokesException(name + " must have constant coefficients");
    }
    if (form.dimension() > n) {
      throw new StokesException(
          name + " uses dx" + form.dimension() + ", but the algebra has dimension " + n);
    }
    Map<Long, Number> terms = new TreeMap<>();
    for (PolynomialTerm term : form.firstTerms(Integer.MAX_VALUE)) {
      terms.put(Block.mask(term.index(), 0, form.degree()), term.coefficient());
    }
    return terms;
  }

  private Map<Long, Number> masks(PolynomialForm form) {
    return masks("the form", form, kind(), dimension());
  }

  private PolynomialForm form(int degree, Map<Long, Number> terms) {
    return terms.isEmpty()
        ? PolynomialForm.zero(kind(), degree)
        : PolynomialForm.of(
            kind(),
            terms.keySet().stream().map(Equations::indices).toArray(int[][]::new),
            terms.values().toArray(Number[]::new));
  }

  /** Returns a copy whose blocks all run on this session, however small they are. */
  public LieAlgebra on(SparkSession spark) {
    return new LieAlgebra(equations, new BucketRun(Sessions.usable(spark), run.progress()));
  }

  /** Returns a copy that tells, on long runs, what share of a summand's work is done. */
  public LieAlgebra withProgress(DoubleConsumer listener) {
    return new LieAlgebra(equations, new BucketRun(run.spark(), listener));
  }

  /** Returns n. */
  public int dimension() {
    return equations.n;
  }

  /** Returns the field of numbers. */
  public NumberKind kind() {
    return equations.kind;
  }

  /** Returns the derivative of a constant form, by the structure equations. */
  public PolynomialForm d(PolynomialForm form) {
    return form(form.degree() + 1, equations.d(masks(form)));
  }

  /** Returns b_0 to b_n. */
  public long[] betti() {
    long[] product = {1};
    for (Equations summand : equations.summands()) {
      long[] factor = betti(summand);
      long[] longer = new long[product.length + summand.n];
      for (int i = 0; i < product.length; i++) {
        for (int j = 0; j < factor.length; j++) {
          longer[i + j] += product[i] * factor[j];
        }
      }
      product = longer;
    }
    return product;
  }

  private long[] betti(Equations summand) {
    int n = summand.n;
    // Duality gives d the same rank on the degrees k and n − 1 − k.
    int top = summand.isUnimodular() ? (n + 1) / 2 : n;
    List<long[]> parts =
        n == 1
            ? List.of()
            : run.run(
                WeightBuckets.of(summand, top),
                0,
                top,
                bucket -> true,
                (cochains, bucket) -> cochains.ranks(bucket, top));
    IntToLongFunction rank =
        k ->
            k < 0 || k == n
                ? 0
                : parts.stream().mapToLong(ranks -> ranks[k < top ? k : n - 1 - k]).sum();
    return IntStream.rangeClosed(0, n)
        .mapToLong(
            k -> Math.round(Subsets.count(n, k)) - rank.applyAsLong(k) - rank.applyAsLong(k - 1))
        .toArray();
  }

  /**
   * Returns b_k closed forms of degree k whose classes are a basis of the cohomology. Their wedges
   * are the cup products.
   */
  public List<PolynomialForm> representatives(int degree) {
    Limits.checkDegree(degree);
    if (degree > dimension()) {
      return List.of();
    }
    // The wedges of generators that split off are all representatives.
    int free = (int) equations.summands().stream().filter(summand -> summand.n == 1).count();
    Limits.checkFitsOneProcess(
        "the list of representatives", FORM_BYTES * Subsets.count(free, degree));
    return run
        .run(
            WeightBuckets.of(equations, degree + 1),
            Math.max(0, degree - 1),
            degree + 1,
            bucket -> true,
            (cochains, bucket) -> cochains.representatives(bucket, degree))
        .stream()
        .flatMap(List::stream)
        .sorted(
            Comparator.comparing(
                form -> Equations.indices(Collections.max(form.keySet())), Arrays::compare))
        .map(terms -> form(degree, terms))
        .toList();
  }

  /**
   * Returns a form whose derivative is this closed one, or nothing if it is not exact. One that is
   * not closed, or is a number, is refused.
   */
  public Optional<PolynomialForm> primitive(PolynomialForm closed) {
    int degree = closed.degree();
    Map<Long, Number> terms = masks(closed);
    SortedMap<Long, Number> derivative = equations.d(terms);
    if (degree == 0 || !derivative.isEmpty()) {
      throw new StokesException(
          degree == 0
              ? "a number has no primitive"
              : "the form is not closed: its derivative is "
                  + form(degree + 1, derivative).toString(Notation.indexed(), 3));
    }
    if (terms.isEmpty()) {
      return Optional.of(form(degree - 1, terms));
    }
    WeightBuckets buckets = WeightBuckets.of(equations, degree);
    Map<Integer, Map<Long, Number>> parts = new HashMap<>();
    terms.forEach(
        (mask, c) ->
            parts.computeIfAbsent(buckets.of(mask), bucket -> new TreeMap<>()).put(mask, c));
    // A part that is exact has terms, so an empty map can say that one is not.
    List<Map<Long, Number>> found =
        run.run(
            buckets,
            degree - 1,
            degree,
            parts::containsKey,
            (cochains, bucket) ->
                cochains
                    .primitive(bucket, degree, Objects.requireNonNull(parts.get(bucket)))
                    .orElse(Map.of()));
    Map<Long, Number> sum = new TreeMap<>();
    found.forEach(sum::putAll);
    return found.contains(Map.of())
        ? Optional.empty()
        : Optional.of(form(degree - 1, sum).times(equations.scale));
  }
}
