package dev.stokes.engine.term;

import dev.stokes.number.NumberKind;
import java.io.Serializable;
import java.util.Arrays;

/**
 * What all the terms of a sum have in common.
 *
 * @param keys what a row means
 * @param coefficients what a coefficient means
 * @param degree the length of a row
 * @param dimension a number that no index exceeds
 */
public record Shape(Keys keys, Coefficients coefficients, int degree, int dimension)
    implements Serializable {
  /** Refuses a degree that is negative or past the limit. */
  public Shape {
    Limits.checkDegree(degree);
  }

  /** The shape of a form or chain if it alternates, or else of a tensor, over doubles. */
  public Shape(boolean alternating, int degree, int dimension) {
    this(alternating ? IndexRows.ALTERNATING : IndexRows.ORDERED, Reals.DOUBLES, degree, dimension);
  }

  /** The same kind of terms, with another degree and dimension. */
  public Shape with(int newDegree, int newDimension) {
    return new Shape(keys, coefficients, newDegree, newDimension);
  }

  /** The same rows with other coefficients. */
  public Shape with(Coefficients others) {
    return new Shape(keys, others, degree, dimension);
  }

  /** Whether the terms are those of a constant form or tensor of doubles. */
  public boolean isPlain() {
    return keys instanceof IndexRows && coefficients == Reals.DOUBLES;
  }

  /** Whether the terms are constant doubles, of a form, a tensor or a multivector. */
  public boolean isConstantDoubles() {
    return !(keys instanceof Monomials) && coefficients == Reals.DOUBLES;
  }

  /** Whether rows are sorted sets with signs, and nothing more. */
  public boolean alternating() {
    return keys == IndexRows.ALTERNATING;
  }

  /** Whether the terms are a tensor's, whose indices keep their order. */
  public boolean isTensor() {
    return keys == IndexRows.ORDERED;
  }

  /** Whether the terms are a multivector's, whose rows have mixed sizes. */
  public boolean isMultivector() {
    return keys instanceof Blades;
  }

  /** The number of indices in a row, which a monomial may follow. */
  public int indices() {
    return keys instanceof Monomials monomials ? degree - monomials.words() : degree;
  }

  /** The kind of the coefficients. */
  public NumberKind kind() {
    return coefficients.kind();
  }

  /** What a form or a tensor is, as in "2-form". */
  public String noun() {
    return indices() + (isTensor() ? "-tensor" : "-form");
  }

  /** The indices in a row, as a new array. */
  public int[] index(int[] row) {
    return keys instanceof Blades blades ? blades.indices(row) : Arrays.copyOf(row, indices());
  }

  /** The row of some indices and powers within the bounds. It may use the room that it is given. */
  public int[] row(int[] index, int[] powers, int[] room) {
    if (keys instanceof Blades blades) {
      return blades.row(index, degree);
    }
    System.arraycopy(index, 0, room, 0, index.length);
    if (keys instanceof Monomials monomials) {
      monomials.pack(powers, room);
    }
    return room;
  }

  /** Whether a row fits one bit mask. */
  public boolean masked() {
    return alternating() && dimension <= Long.SIZE;
  }

  /** The memory that a number of terms take. */
  public double bytes(double terms) {
    int coefficient = coefficients instanceof Rationals ? 3 * Double.BYTES : Double.BYTES;
    return terms * (coefficient + (masked() ? Long.BYTES : (double) Integer.BYTES * degree));
  }

  /** The number of different rows, which may be infinite as a double. */
  public double capacity() {
    return keys.capacity(degree, dimension);
  }
}
