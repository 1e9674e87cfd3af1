package dev.stokes.symbolic;

import dev.stokes.StokesException;
import dev.stokes.engine.term.Hashes;
import dev.stokes.number.Rational;
import dev.stokes.text.Markup;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamField;
import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable scalar formula in the coordinates, as a graph in which equal subexpressions are one
 * node. Sums and products are flat and sorted, with like parts combined; see {@link Arithmetic}.
 *
 * <p>Nothing here rounds an exact number: 1/3, π, √2 and sin 1 stay what they are. {@link Rounding}
 * turns them into doubles.
 */
public final class Expr implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Streams of the first two releases lack the last field, and hold only doubles. */
  @SuppressWarnings("UnusedVariable") // Serialization reads it.
  private static final ObjectStreamField[] serialPersistentFields = {
    new ObjectStreamField("kind", Kind.class),
    new ObjectStreamField("head", Head.class),
    new ObjectStreamField("operands", Expr[].class),
    new ObjectStreamField("number", double.class),
    new ObjectStreamField("weights", double[].class),
    new ObjectStreamField("numbers", Number[].class)
  };

  /** Every pass over an expression recurses, and this keeps it well inside a thread's stack. */
  public static final int MAX_DEPTH = 500;

  /** A node with more operands keeps an index of them by coordinate. */
  private static final int MAX_SCANNED = 32;

  private static final Map<Expr, WeakReference<Expr>> NODES = new WeakHashMap<>();
  private static final Expr[] NO_OPERANDS = {};
  private static final Number[] NO_WEIGHTS = {};
  private static final long[] NO_ORDER = {};
  private static final double[] FIRST_POWER = {1};

  /** The number 0. */
  public static final Expr ZERO = constant(0);

  /** The number 1. */
  public static final Expr ONE = constant(1);

  /** The kinds of node, in the order in which they sort. */
  public enum Kind {
    /** The value {@code number}. */
    CONSTANT,
    /** The coordinate {@code number}. */
    VARIABLE,
    /** The function {@code head} of the operands. */
    CALL,
    /** {@code number} plus each operand times its weight. */
    SUM,
    /** The product of each operand to the power of its weight. */
    PRODUCT
  }

  final Kind kind;
  final Expr[] operands;
  final Number exactNumber;
  final Number[] exactWeights;

  // The nearest doubles.
  final double number;
  final double[] weights;

  final int[] variables;

  /** The number of nodes were nothing shared: about the length in print. */
  final double treeSize;

  /** Whether all constants in it are numbers that a double can stand for. */
  final boolean isSimple;

  /** Set once {@link Rounding#partly} has found nothing to change. */
  volatile boolean isSettled;

  /** What {@link Rounding#fully} makes of it, once that is known. */
  volatile @Nullable Expr rounded;

  /** The place of a call's function in the order of terms. */
  final long[] headOrder;

  private final Expr[] bases;
  private final @Nullable Head head;
  private final boolean hasUnknowns;
  private final boolean isComplex;
  private final int depth;
  private final int hash;
  private volatile @Nullable Map<Integer, List<Integer>> operandsByVariable;

  /** The shared node that one being deserialized stands for. */
  private @Nullable Expr resolved;

  private Expr(Kind kind, Number number, @Nullable Head head, Expr[] operands, Number[] weights) {
    this.kind = kind;
    this.head = head;
    this.operands = operands;
    headOrder = head == null ? NO_ORDER : head.order();
    bases = kind == Kind.PRODUCT ? operands : new Expr[] {this};
    exactNumber = number;
    exactWeights = weights;
    this.number = number.doubleValue();
    this.weights = new double[weights.length];
    boolean simple = kind == Kind.VARIABLE || Constants.isSimple(number);
    for (int i = 0; i < weights.length; i++) {
      this.weights[i] = weights[i].doubleValue();
      simple &= Constants.isSimple(weights[i]) && !operands[i].isConstant();
    }
    double size = kind == Kind.SUM && hasConstantTerm() ? 2 : 1;
    int deepest = 0;
    boolean unknowns = head != null && !(head instanceof MathFunction);
    boolean complex = head == MathFunction.I;
    for (Expr operand : operands) {
      size += operand.treeSize;
      deepest = Math.max(deepest, operand.depth);
      simple &= operand.isSimple;
      unknowns |= operand.hasUnknowns;
      complex |= operand.isComplex;
    }
    treeSize = size;
    depth = deepest + 1;
    hasUnknowns = unknowns;
    isComplex = complex;
    variables = kind == Kind.VARIABLE ? new int[] {number.intValue()} : union(operands);
    isSimple = simple && !(kind == Kind.CALL && isNumeric());
    long parts =
        31L * (31L * kind.name().hashCode() + Double.hashCode(this.number))
            + Arrays.hashCode(headOrder);
    hash =
        (int)
            Hashes.mix(
                Hashes.mix(parts << 32 ^ Arrays.hashCode(this.weights))
                    + Arrays.hashCode(operands));
  }

  /** Shares an operand's array if that has them all, so that a long sum is not copied. */
  private static int[] union(Expr[] operands) {
    int[] longest = {};
    for (Expr operand : operands) {
      longest = operand.variables.length > longest.length ? operand.variables : longest;
    }
    int[] all = longest;
    int count = longest.length;
    for (Expr operand : operands) {
      for (int i = 0; operand.variables != longest && i < operand.variables.length; i++) {
        if (Arrays.binarySearch(longest, operand.variables[i]) < 0) {
          all = count < all.length ? all : Arrays.copyOf(all, 2 * count);
          all[count++] = operand.variables[i];
        }
      }
    }
    if (all == longest) {
      return longest;
    }
    all = Arrays.copyOf(all, count);
    Arrays.sort(all);
    int size = 0;
    for (int variable : all) {
      if (size == 0 || all[size - 1] != variable) {
        all[size++] = variable;
      }
    }
    return Arrays.copyOf(all, size);
  }

  static Expr node(
      Kind kind, Number number, @Nullable Head head, Expr[] operands, Number[] weights) {
    Expr node = new Expr(kind, number, head, operands, weights);
    if (node.depth > MAX_DEPTH) {
      throw new StokesException("the expression is nested more than " + MAX_DEPTH + " deep");
    }
    synchronized (NODES) {
      WeakReference<Expr> known = NODES.get(node);
      Expr shared = known == null ? null : known.get();
      if (shared != null) {
        return shared;
      }
      NODES.put(node, new WeakReference<>(node));
      return node;
    }
  }

  /** A rational, or a finite double; see {@link Constants#of}. */
  public static Expr constant(Number value) {
    return node(Kind.CONSTANT, Constants.of(value), null, NO_OPERANDS, NO_WEIGHTS);
  }

  /** The coordinate with this index, from 1. */
  public static Expr variable(int index) {
    if (index < 1) {
      throw new StokesException("coordinates are numbered from 1, but this is " + index);
    }
    return node(Kind.VARIABLE, Rational.of(index), null, NO_OPERANDS, NO_WEIGHTS);
  }

  /** A call as it stands. {@link Head#of} works out what it can. */
  public static Expr call(Head head, Expr... arguments) {
    return node(Kind.CALL, Rational.ZERO, head, arguments.clone(), NO_WEIGHTS);
  }

  /** The sum of any number of terms. */
  public static Expr sum(List<Expr> terms) {
    Arithmetic.Sum sum = new Arithmetic.Sum();
    terms.forEach(term -> sum.add(term, 1));
    return sum.build();
  }

  /** The sum of a term for each number from 0 up to a count. */
  public static Expr sum(int count, IntFunction<Expr> term) {
    return sum(IntStream.range(0, count).mapToObj(term).toList());
  }

  /** The product of any number of factors. */
  public static Expr product(List<Expr> factors) {
    Arithmetic.Product product = new Arithmetic.Product();
    factors.forEach(factor -> product.multiply(factor, 1));
    return product.build();
  }

  /** This plus another. */
  public Expr plus(Expr other) {
    return new Arithmetic.Sum().add(this, 1).add(other, 1).build();
  }

  /** This minus another. */
  public Expr minus(Expr other) {
    return new Arithmetic.Sum().add(this, 1).add(other, -1).build();
  }

  /** This times a number. */
  public Expr times(Number factor) {
    Number scale = Constants.of(factor);
    return scale.equals(Rational.ONE) ? this : new Arithmetic.Sum().add(this, scale).build();
  }

  /** This times another. */
  public Expr times(Expr other) {
    return Arithmetic.times(this, other);
  }

  /** This over another. */
  public Expr dividedBy(Expr other) {
    return new Arithmetic.Product().multiply(this, 1).multiply(other, -1).build();
  }

  /** This to a constant power. */
  public Expr pow(Number exponent) {
    return new Arithmetic.Product().multiply(this, exponent).build();
  }

  /** This with other expressions in place of x1, x2, …. */
  public Expr at(List<Expr> point) {
    return Substitution.ofCoordinates(point).apply(this);
  }

  /** Whether this is a rational or a double. */
  public boolean isConstant() {
    return kind == Kind.CONSTANT;
  }

  /** Whether this has one known value, as 2, π/2 and 1 + i have. */
  public boolean isNumeric() {
    return variables.length == 0 && !hasUnknowns;
  }

  /** Whether i appears. */
  public boolean isComplex() {
    return isComplex;
  }

  /** Whether this is numeric, and has no i. */
  public boolean isRealNumber() {
    return isNumeric() && !isComplex;
  }

  /** The weights, and then the number. */
  Stream<Number> numbers() {
    return Stream.concat(Stream.of(exactWeights), Stream.of(exactNumber));
  }

  /** Whether this is the number 0. */
  public boolean isZero() {
    return isConstant() && !hasConstantTerm();
  }

  boolean hasConstantTerm() {
    return !exactNumber.equals(Rational.ZERO);
  }

  /** The number that a constant stands for, or the constant term of a sum. */
  public Number number() {
    return exactNumber;
  }

  /** The same as a double. */
  public double constantValue() {
    return number;
  }

  /** The indices of the coordinates that appear, ascending. */
  public int[] variables() {
    return variables.clone();
  }

  /** Whether a coordinate appears. */
  public boolean uses(int variable) {
    return Arrays.binarySearch(variables, variable) >= 0;
  }

  /** The places of some operands, among which are all that use a coordinate. */
  List<Integer> operandsUsing(int variable) {
    if (operands.length <= MAX_SCANNED) {
      return IntStream.range(0, operands.length).boxed().toList();
    }
    Map<Integer, List<Integer>> index = operandsByVariable;
    if (index == null) {
      index = new HashMap<>();
      for (int i = 0; i < operands.length; i++) {
        for (int used : operands[i].variables) {
          index.computeIfAbsent(used, key -> new ArrayList<>(1)).add(i);
        }
      }
      operandsByVariable = index;
    }
    return index.getOrDefault(variable, List.of());
  }

  /** The largest index of a coordinate that appears, or 0. */
  public int maxVariable() {
    return variables.length == 0 ? 0 : variables[variables.length - 1];
  }

  /** About the number of symbols in print. */
  public double size() {
    return treeSize;
  }

  /** The kind of node. */
  public Kind kind() {
    return kind;
  }

  /** The terms of a sum, the bases of a product or the arguments of a call. */
  public List<Expr> operands() {
    return List.of(operands);
  }

  /** The factor of a sum's operand, or the exponent of a product's, as a double. */
  public double weight(int operand) {
    return weights[operand];
  }

  /** The number, and then the powers of single bases, whose product this is. */
  public List<Expr> factors() {
    boolean scaled = kind == Kind.SUM && !isProperSum();
    List<Expr> factors = new ArrayList<>(List.of(scaled ? constant(exactWeights[0]) : ONE));
    (scaled ? operands[0] : this).forEachPower((base, exponent) -> factors.add(base.pow(exponent)));
    return factors;
  }

  /** The parts whose sum this is, with their weights. The first of several is the constant. */
  public List<Expr> terms() {
    if (kind != Kind.SUM) {
      return List.of(this);
    }
    List<Expr> terms = new ArrayList<>(List.of(constant(exactNumber)));
    for (int i = 0; i < operands.length; i++) {
      terms.add(operands[i].times(exactWeights[i]));
    }
    return terms;
  }

  /** Visits this as a sum, if need be of one term: each monomial with its coefficient. */
  public void forEachTerm(BiConsumer<Expr, Number> visitor) {
    if (kind != Kind.SUM && kind != Kind.CONSTANT) {
      visitor.accept(this, Rational.ONE);
      return;
    }
    for (int i = 0; i < operands.length; i++) {
      visitor.accept(operands[i], exactWeights[i]);
    }
    if (hasConstantTerm()) {
      visitor.accept(ONE, exactNumber);
    }
  }

  /** Visits this as a product, if need be of one factor or none: each base with its exponent. */
  public void forEachPower(BiConsumer<Expr, Number> visitor) {
    if (kind == Kind.PRODUCT) {
      for (int i = 0; i < operands.length; i++) {
        visitor.accept(operands[i], exactWeights[i]);
      }
    } else if (!equals(ONE)) {
      visitor.accept(this, Rational.ONE);
    }
  }

  /** The function that a call calls. */
  public Head head() {
    return Objects.requireNonNull(head);
  }

  /** Whether this is a call of a function. */
  public boolean calls(Head function) {
    return function.equals(head);
  }

  /** Whether this is a constant that is written by its name. */
  public boolean isSymbol() {
    return kind == Kind.CALL && operands.length == 0;
  }

  /** Whether this is a sum of more than one part, and not just a multiple of one. */
  public boolean isProperSum() {
    return kind == Kind.SUM && (operands.length > 1 || hasConstantTerm());
  }

  /** The bases when this is read as a product, if need be of one factor. */
  Expr[] bases() {
    return bases;
  }

  Number exponent(int base) {
    return kind == Kind.PRODUCT ? exactWeights[base] : Rational.ONE;
  }

  double[] exponents() {
    return kind == Kind.PRODUCT ? weights : FIRST_POWER;
  }

  /** Operands are shared nodes, so comparing them is quick. */
  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Expr node
            && hash == node.hash
            && kind == node.kind
            && exactNumber.equals(node.exactNumber)
            && Objects.equals(head, node.head)
            && Arrays.equals(exactWeights, node.exactWeights)
            && Arrays.equals(operands, node.operands));
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return new ExprPrinter(Markup.PLAIN, index -> "x" + index).print(this);
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    ObjectOutputStream.PutField fields = out.putFields();
    fields.put("kind", kind);
    fields.put("head", head);
    fields.put("operands", operands);
    fields.put("numbers", numbers().toArray(Number[]::new));
    out.writeFields();
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    ObjectInputStream.GetField fields = in.readFields();
    Number[] numbers = (Number[]) fields.get("numbers", null);
    if (numbers == null) {
      numbers =
          DoubleStream.concat(
                  DoubleStream.of((double[]) fields.get("weights", null)),
                  DoubleStream.of(fields.get("number", 0.0)))
              .mapToObj(Constants::of)
              .toArray(Number[]::new);
    }
    Object called = fields.get("head", null);
    Expr stored =
        node(
            (Kind) fields.get("kind", null),
            numbers[numbers.length - 1],
            called instanceof MonotoneFunction old
                ? MathFunction.valueOf(old.name())
                : (Head) called,
            (Expr[]) fields.get("operands", null),
            Arrays.copyOf(numbers, numbers.length - 1));
    // The order of a sum's terms is no part of the format.
    resolved = stored.kind == Kind.CALL ? stored : Substitution.rebuild(stored, stored.operands);
  }

  private Object readResolve() {
    return Objects.requireNonNull(resolved);
  }
}
