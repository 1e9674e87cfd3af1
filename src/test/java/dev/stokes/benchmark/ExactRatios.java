package dev.stokes.benchmark;

import static dev.stokes.number.NumberKind.RATIONALS;

import dev.stokes.algebra.KForm;
import dev.stokes.algebra.Term;
import dev.stokes.benchmark.Bench.Timed;
import dev.stokes.io.FormFiles;
import dev.stokes.language.Expressions;
import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import dev.stokes.polynomial.ExactDomain;
import dev.stokes.polynomial.PolynomialForm;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;

/** Exact numbers beside our own doubles, and polynomials beside Macaulay2 and FLINT. */
final class ExactRatios {
  private static final int AXES = 6;

  private ExactRatios() {}

  static void numbers(Bench bench) {
    SparkSession spark = bench.spark();
    KForm a = KForm.random(10_000, 4, 24, 1);
    KForm b = KForm.random(10_000, 4, 24, 2);
    KForm left = a.distribute(spark);
    KForm right = b.distribute(spark);
    Bench.typical(() -> WedgeRatios.stored(left.wedge(right)));
    double doubles = Bench.typical(() -> WedgeRatios.stored(left.wedge(right))).seconds();
    for (NumberKind kind :
        List.of(NumberKind.modulo(32003), NumberKind.modulo(Integer.MAX_VALUE), RATIONALS)) {
      PolynomialForm x = fractions(a, kind).distribute(spark);
      PolynomialForm y = fractions(b, kind).distribute(spark);
      Timed<PolynomialForm> ours = Bench.typical(() -> stored(x.wedge(y)));
      // Twelve clears each factor's denominators, so the doubles' product is exact.
      KForm whole =
          fractions(a, RATIONALS)
              .times(12)
              .toDoubles()
              .wedge(fractions(b, RATIONALS).times(12).toDoubles());
      boolean same = ours.result().times(144).equals(PolynomialForm.from(whole, kind));
      bench.ratio(
          "W1 on " + kind,
          "2 : 2",
          ours.seconds(),
          "doubles",
          doubles,
          kind.modulus() == 0 ? 0.25 : 0.667,
          same);
    }
  }

  /** The coefficients over 1, 2, 3 or 4, which as residues are as large as the prime. */
  private static PolynomialForm fractions(KForm form, NumberKind kind) {
    List<Term> terms = form.firstTerms(Integer.MAX_VALUE);
    return PolynomialForm.of(
        kind,
        terms.stream().map(Term::getIndex).toArray(int[][]::new),
        IntStream.range(0, terms.size())
            .mapToObj(t -> Rational.of((long) terms.get(t).getCoefficient(), 1 + t % 4))
            .toArray(Number[]::new));
  }

  private static PolynomialForm stored(PolynomialForm form) {
    if (form.termCount() == 0) {
      throw new IllegalStateException("the result has no terms");
    }
    return form;
  }

  static void polynomials(Bench bench) {
    SparkSession spark = bench.spark();
    String flint = Bench.ROOT.resolve("target/polynomials").toString();
    Bench.output(
        "gcc",
        "-O2",
        "-o",
        flint,
        Bench.ROOT.resolve("jobs/peers/polynomials.c").toString(),
        "-lflint",
        "-lgmp");
    PolynomialForm f = exact(spark, "(1 + x1 + x2 + x3 + x4)^20");
    PolynomialForm g = exact(spark, "(1 + x1 + x2 + x3 + x4)^20 + 1");
    compare(bench, "Fateman's dense product", "fateman", () -> f.wedge(g), 10, flint);
    compare(
        bench,
        "Fateman's, on the driver",
        "fateman",
        () -> f.collect().wedge(g.collect()),
        0,
        flint);
    PolynomialForm p = exact(spark, "(1 + x1 + x2 + 2 x3^2 + 3 x4^3 + 5 x5^5)^12");
    PolynomialForm q = exact(spark, "(1 + x5 + x4 + 2 x3^2 + 3 x2^3 + 5 x1^5)^12");
    compare(bench, "Pearce's sparse product", "pearce", () -> p.wedge(q), 10, flint);

    PolynomialForm a = exact(spark, oneForm(6, 0));
    PolynomialForm b = exact(spark, oneForm(6, 1));
    compare(
        bench,
        "Wedge of polynomial 1-forms, 5,544 terms each",
        "wedge",
        () -> a.wedge(b),
        50,
        null);
    PolynomialForm c = exact(spark, oneForm(14, 0));
    compare(bench, "d of a polynomial 1-form of 232,560 terms", "d", c::d, 50, null);
  }

  private static PolynomialForm exact(SparkSession spark, String text) {
    return stored(Expressions.polynomial(text, RATIONALS).collect().distribute(spark));
  }

  private static String oneForm(int power, int shift) {
    return sum(
        i ->
            "(1 + %s)^%d dx%d".formatted(sum(j -> ((i * j + shift) % 5 + 1) + " x" + j), power, i));
  }

  private static String sum(IntFunction<String> term) {
    return IntStream.rangeClosed(1, AXES).mapToObj(term).collect(Collectors.joining(" + "));
  }

  /** With a target of 0, Macaulay2 is left out. */
  private static void compare(
      Bench bench,
      String name,
      String key,
      Supplier<PolynomialForm> work,
      double target,
      String flint) {
    Timed<PolynomialForm> ours = Bench.typical(() -> stored(work.get()));
    String digest = digest(ours.result());
    if (target > 0) {
      Bench.output(
              "M2", "--script", Bench.ROOT.resolve("jobs/peers/polynomials.m2").toString(), key)
          .ifPresentOrElse(
              line -> report(bench, name, ours, "Macaulay2", line, target, digest),
              () -> Bench.missing("Macaulay2", "macaulay2"));
    }
    if (flint != null) {
      Bench.output(flint, key)
          .ifPresentOrElse(
              line -> report(bench, name, ours, "FLINT", line, 1, digest),
              () -> Bench.missing("FLINT", "gcc libflint-dev"));
    }
  }

  private static void report(
      Bench bench,
      String name,
      Timed<PolynomialForm> ours,
      String peer,
      String line,
      double target,
      String digest) {
    String[] parts = line.split(" ", 2);
    bench.ratio(
        name,
        ours.result().isDistributed() ? "2 : 1" : "1 : 1",
        ours.seconds(),
        peer,
        Double.parseDouble(parts[0]),
        target,
        parts[1].equals(digest));
  }

  /**
   * The number of terms, and the value where the variables and then the differentials are 2, 3, ….
   */
  private static String digest(PolynomialForm form) {
    Number[] values = IntStream.range(2, 2 + 2 * AXES).boxed().toArray(Number[]::new);
    PolynomialForm constant =
        form.at(Arrays.copyOf(values, AXES)).stretch(Arrays.copyOfRange(values, AXES, 2 * AXES));
    Rational total =
        constant.firstTerms(Integer.MAX_VALUE).stream()
            .map(term -> (Rational) term.coefficient())
            .reduce(Rational.ZERO, Rational::plus);
    return form.termCount() + " " + total;
  }

  /** Reads a stored form, takes its derivative, and integrates both. */
  static void proofs(Bench bench) {
    SparkSession spark = bench.spark();
    String path = Bench.ROOT.resolve("target/benchmark-form").toString();
    for (int power : new int[] {10, 15}) {
      String text = "(1 + x1 - x2 + x3/2 + x4)^%d (1 + x5 + x6/3 - x7 + x8)^%d hodge(dx1, 8)";
      PolynomialForm form =
          Expressions.polynomial(text.formatted(power, power == 10 ? 10 : 14), RATIONALS);
      long terms = form.termCount();
      FormFiles.overwrite(spark, form, path);
      form = null;
      bench.job(
          "Exact `verify` of a stored form of %,d terms".formatted(terms),
          () ->
              ExactDomain.cube(8, Rational.of(5, 4)).verify(FormFiles.readPolynomial(spark, path)),
          check -> check.agrees() && check.interior().rational().signum() != 0);
    }
  }
}
