package dev.stokes.symbolic.normal;

import dev.stokes.number.Rational;
import dev.stokes.symbolic.Cancellation;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.normal.Polynomial.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The variables of one normal form, and the relations among them. */
final class Atoms {
  private static final int MAX_ATOMS = 500;

  /** The most that a rounded constant is taken to be off, as a share of its size. */
  private static final double ROUNDING = 0x1p-50;

  private final Budget budget;
  private final List<Atom> atoms = new ArrayList<>();
  private final Map<Atom, Polynomial> variables = new HashMap<>();

  /** For an atom with a relation, the power that it reduces, and that power's value. */
  private record Relation(int order, Polynomial value) {}

  private final Map<Integer, Relation> relations = new HashMap<>();

  /** The atoms made from a sign, which may therefore vanish on a whole region. */
  private final BitSet piecewise = new BitSet();

  /** The atoms made from i, which have no sign. */
  private final BitSet complex = new BitSet();

  Atoms(Budget budget) {
    this.budget = budget;
  }

  List<Atom> all() {
    return atoms;
  }

  /** The atom that a factor is, if it is one variable. */
  @Nullable Atom of(Polynomial factor) {
    return factor.isMonomial() && !factor.isConstant()
        ? atoms.get(factor.degrees.length - 1)
        : null;
  }

  /** The variable for an atom, which is made of these polynomials. */
  Polynomial variable(Atom atom, List<Polynomial> parts) {
    Polynomial variable = variables.get(atom);
    if (variable == null) {
      if (atoms.size() == MAX_ATOMS) {
        throw new Budget.GiveUp();
      }
      piecewise.set(atoms.size(), hasSeams(atom) || parts.stream().anyMatch(this::isPiecewise));
      complex.set(
          atoms.size(), calls(atom, MathFunction.I) || parts.stream().anyMatch(this::isComplex));
      variable = Polynomial.variable(atoms.size());
      variables.put(atom, variable);
      atoms.add(atom);
    }
    return variable;
  }

  /** The variable for an atom, one of whose powers is a polynomial in earlier ones. */
  Polynomial algebraic(Atom atom, Polynomial part, int order, Polynomial value) {
    Polynomial variable = variable(atom, List.of(part));
    relations.putIfAbsent(variable.degrees.length - 1, new Relation(order, value));
    return variable;
  }

  static boolean calls(@Nullable Atom atom, MathFunction function) {
    return atom instanceof Atom.Call call && call.function() == function;
  }

  private static boolean hasSeams(Atom atom) {
    return atom instanceof Atom.Sign
        || (atom instanceof Atom.Call call
            && call.function() instanceof MathFunction function
            && function.definition().seams() != null);
  }

  boolean isComplex(Polynomial polynomial) {
    return !complex.isEmpty() && polynomial.variables().anyMatch(complex::get);
  }

  boolean isRounded(Polynomial polynomial) {
    return polynomial.variables().anyMatch(v -> atoms.get(v) instanceof Atom.Rounded);
  }

  boolean isPiecewise(Polynomial polynomial) {
    return polynomial.variables().anyMatch(piecewise::get);
  }

  /** Whether a polynomial is plainly never negative. */
  boolean isPositive(Polynomial polynomial) {
    return polynomial.terms.stream()
        .allMatch(
            term ->
                term.coefficient().signum() > 0
                    && polynomial
                        .variables()
                        .allMatch(v -> term.power(v) % 2 == 0 || isPositive(atoms.get(v))));
  }

  private static boolean isPositive(Atom atom) {
    return atom instanceof Atom.Rounded
        || atom instanceof Atom.Exponential
        || atom instanceof Atom.Root
        || (atom instanceof Atom.Cosine cosine && cosine.call().function() == MathFunction.COSH)
        || calls(atom, MathFunction.PI);
  }

  /**
   * The value of a polynomial in π, surds and rounded constants alone, unless its terms mostly
   * cancel. Otherwise NaN.
   */
  double value(Polynomial polynomial) {
    double[] terms =
        polynomial.terms.stream().mapToDouble(term -> value(term, this::value)).toArray();
    double sum = Arrays.stream(terms).sum();
    return Math.abs(sum) * Cancellation.LIMIT < Arrays.stream(terms).map(Math::abs).sum()
        ? Double.NaN
        : sum;
  }

  private double value(Atom atom) {
    return atom instanceof Atom.Root root
        ? Math.pow(Math.abs(value(root.base())), 1.0 / root.order())
        : calls(atom, MathFunction.PI) ? Math.PI : Double.NaN;
  }

  private double value(Term term, ToDoubleFunction<Atom> ofOthers) {
    double value = term.coefficient().doubleValue();
    for (int v = 0; v < term.powers().length; v++) {
      if (term.power(v) > 0) {
        Atom atom = atoms.get(v);
        value *=
            Math.pow(
                atom instanceof Atom.Rounded c ? c.value() : ofOthers.applyAsDouble(atom),
                term.power(v));
      }
    }
    return value;
  }

  /** The same polynomial with every relation applied, so that zero is written as 0. */
  Polynomial reduced(Polynomial polynomial) {
    for (int v = polynomial.degrees.length - 1; v >= 0; v--) {
      Relation relation = relations.get(v);
      if (relation != null && polynomial.degree(v) >= relation.order()) {
        polynomial = withPower(polynomial, v, relation.order(), relation.value());
      }
    }
    return isRounded(polynomial) ? settled(polynomial) : polynomial;
  }

  /** Puts a value for one power of a variable, by Horner's rule. */
  Polynomial withPower(Polynomial polynomial, int variable, int order, Polynomial value) {
    Polynomial sum = Polynomial.of(List.of());
    for (int power = polynomial.degree(variable) / order; power >= 0; power--) {
      budget.spend(polynomial.weight());
      List<Term> terms = new ArrayList<>(sum.times(value, budget).terms);
      for (Term term : polynomial.terms) {
        if (term.power(variable) / order == power) {
          terms.add(term.with(variable, term.power(variable) % order, Rational.ONE));
        }
      }
      sum = Polynomial.of(terms);
    }
    return sum;
  }

  /** Drops the terms that cancel to within the rounding of the constants in them. */
  private Polynomial settled(Polynomial polynomial) {
    int count = polynomial.degrees.length;
    Map<List<Integer>, List<Term>> groups = new LinkedHashMap<>();
    for (Term term : polynomial.terms) {
      List<Integer> rest =
          IntStream.range(0, count)
              .mapToObj(v -> atoms.get(v) instanceof Atom.Rounded ? 0 : term.power(v))
              .toList();
      groups.computeIfAbsent(rest, key -> new ArrayList<>()).add(term);
    }
    List<Term> kept = new ArrayList<>();
    for (List<Term> group : groups.values()) {
      double sum = 0;
      double doubt = 0;
      for (Term term : group) {
        int roundings =
            IntStream.range(0, count)
                .filter(v -> atoms.get(v) instanceof Atom.Rounded)
                .map(term::power)
                .sum();
        sum += value(term, other -> 1);
        doubt += ROUNDING * roundings * Math.abs(value(term, other -> 1));
      }
      if (!(Math.abs(sum) < doubt && Double.isFinite(doubt) && doubt > Double.MIN_NORMAL)) {
        kept.addAll(group);
      }
    }
    return kept.size() == polynomial.terms.size() ? polynomial : Polynomial.of(kept);
  }
}
