package dev.stokes.engine.term;

import dev.stokes.number.NumberKind;
import dev.stokes.number.Rational;
import java.io.Serializable;
import java.util.List;

/** A sum of numbers of one kind. Doubles are rounded once, when it is read. Not thread-safe. */
public final class NumberSum implements Serializable {
  private static final long serialVersionUID = 1L;

  private final NumberKind kind;
  private final ExactSum doubles = new ExactSum();
  private Number exact = Rational.ZERO;

  /** Starts at 0. */
  public NumberSum(NumberKind kind) {
    this.kind = kind;
  }

  /** Adds a number of this kind. */
  public void add(Number term) {
    if (kind.isExact()) {
      exact = kind.plus(exact, term);
    } else {
      doubles.add(term.doubleValue());
    }
  }

  /** The total of some sums, which it uses up; refused if it is not finite. */
  public static Number total(NumberKind kind, List<NumberSum> parts) {
    NumberSum sum = parts.isEmpty() ? new NumberSum(kind) : parts.get(0);
    for (int i = 1; i < parts.size(); i++) {
      sum.add(parts.get(i).exact);
      sum.doubles.add(parts.get(i).doubles);
    }
    double rounded = sum.doubles.value();
    Rows.check(new int[0], rounded, 0);
    return kind.isExact() ? sum.exact : (Number) rounded;
  }
}
