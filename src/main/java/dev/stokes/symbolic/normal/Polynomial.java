package dev.stokes.symbolic.normal;

import dev.stokes.number.Rational;
import dev.stokes.symbolic.Constants;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A polynomial over the rationals, small enough for the driver. Immutable. */
final class Polynomial {
  /** A monomial's powers, of the variables from 0 up to its last, and its coefficient. */
  @SuppressWarnings("ArrayRecordComponent") // It is compared by its contents.
  record Term(int[] powers, Rational coefficient) {
    Term {
      int used = powers.length;
      while (used > 0 && powers[used - 1] == 0) {
        used--;
      }
      powers = used == powers.length ? powers : Arrays.copyOf(powers, used);
    }

    int power(int variable) {
      return variable < powers.length ? powers[variable] : 0;
    }

    Term times(Term other) {
      int[] sum = Arrays.copyOf(powers, Math.max(powers.length, other.powers.length));
      for (int v = 0; v < other.powers.length; v++) {
        sum[v] = Math.addExact(sum[v], other.powers[v]);
      }
      return new Term(sum, coefficient.times(other.coefficient));
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Term term
          && Arrays.equals(powers, term.powers)
          && coefficient.equals(term.coefficient);
    }

    @Override
    public int hashCode() {
      return 31 * Arrays.hashCode(powers) + coefficient.hashCode();
    }

    int[] array(int variables) {
      return Arrays.copyOf(powers, variables);
    }

    Term with(int variable, int power, Rational factor) {
      int[] changed = array(Math.max(powers.length, variable + 1));
      changed[variable] = power;
      return new Term(changed, coefficient.times(factor));
    }
  }

  static final Polynomial ONE = constant(Rational.ONE);

  /** In lexicographic order, so that the last leads. */
  final List<Term> terms;

  /** The highest power of each variable, up to the last that appears. */
  final int[] degrees;

  private final int hash;

  private Polynomial(List<Term> terms) {
    this.terms = terms;
    degrees = new int[terms.stream().mapToInt(term -> term.powers.length).reduce(0, Math::max)];
    for (Term term : terms) {
      for (int v = 0; v < term.powers.length; v++) {
        degrees[v] = Math.max(degrees[v], term.powers[v]);
      }
    }
    hash = terms.hashCode();
  }

  /** The sum of terms, which may be alike. The sort merges runs that are in order already. */
  static Polynomial of(List<Term> terms) {
    Term[] sorted = terms.toArray(new Term[0]);
    Arrays.sort(sorted, (a, b) -> Arrays.compare(a.powers, b.powers));
    List<Term> sums = new ArrayList<>();
    for (int first = 0, next; first < sorted.length; first = next) {
      Rational sum = sorted[first].coefficient;
      for (next = first + 1;
          next < sorted.length && Arrays.equals(sorted[next].powers, sorted[first].powers);
          next++) {
        sum = sum.plus(sorted[next].coefficient);
      }
      if (sum.signum() != 0) {
        sums.add(new Term(sorted[first].powers, sum));
      }
    }
    return new Polynomial(sums);
  }

  static Polynomial constant(Rational value) {
    return of(List.of(new Term(new int[0], value)));
  }

  static Polynomial variable(int variable) {
    return of(List.of(ONE.lead().with(variable, 1, Rational.ONE)));
  }

  boolean isZero() {
    return terms.isEmpty();
  }

  boolean isConstant() {
    return degrees.length == 0;
  }

  /** For a factor, whether it is just its last variable. */
  boolean isMonomial() {
    return terms.size() == 1;
  }

  int degree(int variable) {
    return variable < degrees.length ? degrees[variable] : 0;
  }

  IntStream variables() {
    return IntStream.range(0, degrees.length).filter(variable -> degrees[variable] > 0);
  }

  Term lead() {
    return terms.get(terms.size() - 1);
  }

  /** About what a pass over the terms costs. */
  double weight() {
    double bits = 0;
    for (Term term : terms) {
      Rational c = term.coefficient();
      bits += c.isSmall() ? 0 : Constants.bits(c);
    }
    return terms.size() * (1 + degrees.length / 16.0) + bits / Long.SIZE;
  }

  Polynomial times(Polynomial other, Budget budget) {
    if (equals(ONE) || other.equals(ONE)) {
      return equals(ONE) ? other : this;
    }
    budget.spend(weight() * other.weight());
    List<Term> products = new ArrayList<>();
    terms.forEach(a -> other.terms.forEach(b -> products.add(a.times(b))));
    Polynomial product = of(products);
    budget.spend(4.0 * product.terms.size());
    return product;
  }

  Polynomial partial(int variable) {
    return map(
        term ->
            term.with(
                variable,
                Math.max(0, term.power(variable) - 1),
                Rational.of(term.power(variable))));
  }

  Polynomial map(UnaryOperator<Term> change) {
    return of(terms.stream().map(change).toList());
  }

  /** The number that leaves whole coefficients with no common factor, the leading one positive. */
  Rational content() {
    BigInteger top = BigInteger.ZERO;
    BigInteger bottom = BigInteger.ONE;
    for (Term term : terms) {
      BigInteger denominator = term.coefficient().denominator();
      top = top.gcd(term.coefficient().numerator());
      bottom = bottom.divide(bottom.gcd(denominator)).multiply(denominator);
    }
    return Rational.of(lead().coefficient().signum() < 0 ? top.negate() : top, bottom);
  }

  Polynomial times(Rational factor) {
    return factor.equals(Rational.ONE)
        ? this
        : map(term -> new Term(term.powers, term.coefficient.times(factor)));
  }

  Polynomial primitive() {
    return times(Rational.ONE.dividedBy(content()));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Polynomial same && hash == same.hash && terms.equals(same.terms);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
