package dev.stokes.symbolic;

import dev.stokes.StokesException;
import dev.stokes.number.Rational;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The numbers in an expression. Each is a {@link Rational}, which is exact, or a {@link Double},
 * which is the rounding of a number that is not known. Arithmetic rounds only if an operand has
 * been.
 */
public final class Constants {
  /**
   * Rounded numbers that cancel to within this share of their sizes cancel exactly. Mixed partials
   * multiply the same constants in different orders, and d² = 0 must survive that.
   */
  static final double ROUNDING = 0x1p-51;

  /** By chance, about one double in a million is near a fraction whose terms multiply to less. */
  private static final double MAX_SIZE = 1e9;

  private static final MathContext TYPED = new MathContext(13);

  private Constants() {}

  /** A double that is a whole number, a short decimal or a small fraction is taken to mean that. */
  static Number of(Number number) {
    if (!(number instanceof Double)) {
      return number instanceof Rational ? number : Rational.of(number.longValue());
    }
    double x = number.doubleValue();
    if (!Double.isFinite(x)) {
      throw new StokesException("the value is not finite (" + x + ")");
    }
    Rational simple = simplest(number).orElse(null);
    return simple != null && simple.doubleValue() == x ? simple : number;
  }

  /** The same, where the double may be off in its last place. */
  public static Optional<Rational> simplest(Number number) {
    if (!(number instanceof Double)) {
      return Optional.of(Rational.from(number));
    }
    double x = number.doubleValue();
    if (x == Math.rint(x) && Math.abs(x) <= 0x1p53) {
      return Optional.of(Rational.of((long) x));
    }
    return new BigDecimal(x).round(TYPED).doubleValue() == x
        ? Optional.of(Rational.from(x))
        : near(x, MAX_SIZE);
  }

  /** The first convergent of x that is within rounding, unless its terms multiply to more. */
  public static Optional<Rational> near(double x, double maxSize) {
    double size = Math.abs(x);
    double[] before = {0, 1};
    double[] last = {1, 0};
    for (double rest = size; Double.isFinite(rest); rest = 1 / (rest % 1)) {
      double whole = Math.floor(rest);
      double[] next = {whole * last[0] + before[0], whole * last[1] + before[1]};
      if (Math.max(1, next[0]) * next[1] > maxSize) {
        break;
      }
      if (Math.abs(next[0] / next[1] - size) <= ROUNDING * size) {
        return Optional.of(Rational.of((long) Math.copySign(next[0], x), (long) next[1]));
      }
      before = last;
      last = next;
    }
    return Optional.empty();
  }

  /** Whether it is plain to see that a number is the one that its double is taken to mean. */
  static boolean isSimple(Number number) {
    return !(number instanceof Rational exact)
        || (exact.isSmall()
            && Math.abs((double) exact.smallNumerator() * (double) exact.smallDenominator())
                <= MAX_SIZE);
  }

  static boolean isWhole(Number number) {
    return number instanceof Rational exact ? exact.isWhole() : number.doubleValue() % 1 == 0;
  }

  /** The bits of a rational's numerator and denominator together, or 0 for a double. */
  public static int bits(Number number) {
    return number instanceof Rational exact
        ? exact.numerator().bitLength() + exact.denominator().bitLength()
        : 0;
  }

  static Number plus(Number a, Number b) {
    return a instanceof Rational x && b instanceof Rational y
        ? x.plus(y)
        : of(a.doubleValue() + b.doubleValue());
  }

  /** A product that no double holds is kept exact, since a later factor may bring it into range. */
  static Number times(Number a, Number b) {
    if (a.equals(Rational.ONE) || b.equals(Rational.ZERO)) {
      return b;
    }
    if (b.equals(Rational.ONE) || a.equals(Rational.ZERO)) {
      return a;
    }
    if (a instanceof Rational x) {
      return b instanceof Rational y ? x.times(y) : times(b, a);
    }
    // π/3 is then the double that a program gets by dividing.
    double product =
        b instanceof Rational y && y.isSmall() && Math.abs(y.smallNumerator()) == 1
            ? a.doubleValue() / (double) (y.smallNumerator() * y.smallDenominator())
            : a.doubleValue() * b.doubleValue();
    return isNormal(product) && isNormal(b.doubleValue())
        ? of(product)
        : Rational.from(a).times(Rational.from(b));
  }

  /** Whether two numbers are within the range of doubles, and their product is not. */
  static boolean leaveRange(Number a, Number b) {
    return !isNormal(a.doubleValue() * b.doubleValue())
        && isNormal(a.doubleValue())
        && isNormal(b.doubleValue());
  }

  /** Whether a double is finite and has all its digits. */
  public static boolean isNormal(double x) {
    return Math.abs(x) >= Double.MIN_NORMAL && Double.isFinite(x);
  }

  /** A power, if it is rational. An odd root of a negative number is the real one. */
  public static Optional<Rational> power(Rational base, Rational exponent) {
    if (base.signum() < 0 && !exponent.denominator().testBit(0)) {
      throw new StokesException("(" + base + ")^(" + exponent + ") is not a real number");
    }
    BigInteger top = exponent.numerator();
    // Past a long, the power is refused unless the base is 0, 1 or −1, where only parity counts.
    long whole =
        top.bitLength() < 62
            ? top.longValue()
            : top.signum() * ((1L << 62) + (top.testBit(0) ? 1 : 0));
    int order = exponent.denominator().min(BigInteger.valueOf(Integer.MAX_VALUE)).intValue();
    return (order == 1 ? Optional.of(base) : base.root(order)).map(root -> root.pow(whole));
  }

  /** The greatest whole number that is not above a rational. */
  static Rational floor(Rational x) {
    BigInteger below = x.numerator().subtract(x.numerator().mod(x.denominator()));
    return Rational.of(below.divide(x.denominator()), BigInteger.ONE);
  }

  /** The small prime factors of a positive rational, and what remains, with their powers. */
  public static SortedMap<BigInteger, Integer> factors(Rational number, int largestTried) {
    SortedMap<BigInteger, Integer> factors = new TreeMap<>();
    for (int power : new int[] {1, -1}) {
      BigInteger rest = power > 0 ? number.numerator() : number.denominator();
      for (int trial = 2; !rest.equals(BigInteger.ONE); trial++) {
        BigInteger prime = trial > largestTried ? rest : BigInteger.valueOf(trial);
        for (; rest.mod(prime).signum() == 0; rest = rest.divide(prime)) {
          factors.merge(prime, power, Integer::sum);
        }
      }
    }
    return factors;
  }
}
