package dev.stokes.algebra;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.engine.kernel.LinearMap;
import dev.stokes.engine.spark.TermBuilder;
import dev.stokes.engine.spark.Terms;
import dev.stokes.engine.term.Coefficients;
import dev.stokes.engine.term.Matrices;
import dev.stokes.engine.term.Rows;
import dev.stokes.engine.term.Shape;
import dev.stokes.engine.term.Subsets;
import dev.stokes.engine.term.TermExtent;
import dev.stokes.number.NumberKind;
import dev.stokes.text.Numbers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Builds sums of terms from what users write down. There is a coefficient for each row, one for
 * all, or none for 1.
 *
 * @hidden
 */
@Internal
public final class Literals {
  private static final int[] NO_POWERS = {};

  private Literals() {}

  /** A number as a form or a tensor of degree 0. */
  public static Terms scalar(boolean form, NumberKind kind, Number value) {
    return of(form, kind, new int[][] {{}}, null, value);
  }

  /** The zero of a degree. */
  public static Terms zero(boolean form, NumberKind kind, int degree) {
    return new TermBuilder(new Shape(form, degree, 0).with(Coefficients.of(kind)), 0).build();
  }

  static Number[] boxed(double... coefficients) {
    Number[] numbers = new Number[coefficients.length];
    Arrays.setAll(numbers, i -> coefficients[i]);
    return numbers;
  }

  /** The sum of index rows, each with its powers if there are any. */
  public static Terms of(
      boolean form,
      NumberKind kind,
      int[][] rows,
      int @Nullable [][] powers,
      Number... coefficients) {
    if (rows.length == 0) {
      throw new StokesException("there are no index rows, so the degree is unknown");
    }
    checkCount(coefficients.length, rows.length);
    if (powers != null && powers.length != rows.length) {
      throw new StokesException(
          "there are " + rows.length + " index rows but " + powers.length + " rows of powers");
    }
    TermExtent extent = new TermExtent();
    for (int i = 0; i < rows.length; i++) {
      extent.add(rows[i], powers == null ? NO_POWERS : powers[i]);
    }
    Shape shape = extent.bounds().shape(form, Coefficients.of(kind), rows[0].length);
    TermBuilder sum = new TermBuilder(shape, rows.length);
    for (int i = 0; i < rows.length; i++) {
      try {
        sum.add(rows[i], powers == null ? NO_POWERS : powers[i], coefficient(coefficients, i));
      } catch (StokesException e) {
        throw rows.length == 1
            ? e
            : new StokesException("row " + (i + 1) + ": " + e.getMessage(), e);
      }
    }
    return sum.build();
  }

  /** The entries of a one-column matrix as a 1-form, or those of any matrix as a 2-tensor. */
  static Terms entries(LinearMap matrix, boolean asOneForm) {
    int dimension = Math.max(matrix.rows(), matrix.columns());
    return Terms.generate(
        new Shape(asOneForm, asOneForm ? 1 : 2, dimension),
        matrix.entries(),
        (number, row) -> {
          row[0] = matrix.row((int) number);
          if (!asOneForm) {
            row[1] = matrix.column((int) number);
          }
          return matrix.value((int) number);
        });
  }

  /** All k-subsets of the labels, or of 1…n if there are none, in colexicographic order. */
  public static Terms general(
      int n, int[] labels, int degree, NumberKind kind, Number... coefficients) {
    checkDimension(n);
    Rows.check(labels, 0, labels.length);
    Shape shape =
        new Shape(true, degree, labels.length == 0 ? n : Rows.max(labels))
            .with(Coefficients.of(kind));
    Number[] numbers =
        Matrices.of(kind, coefficients.length == 0 ? new Number[] {1} : coefficients);
    double count = Subsets.count(n, degree);
    checkCount(coefficients.length, count);
    Subsets subsets = new Subsets(n, degree);
    return Terms.generate(
        shape,
        count,
        (rank, row) -> {
          subsets.unrank(rank, row);
          if (labels.length > 0) {
            Arrays.setAll(row, i -> labels[row[i] - 1]);
          }
          return coefficient(numbers, (int) rank);
        });
  }

  static void checkDimension(int n) {
    if (n < 0) {
      throw new StokesException("a dimension cannot be negative, but it is " + n);
    }
  }

  private static void checkCount(int coefficients, double rows) {
    if (coefficients > 1 && coefficients != rows) {
      throw new StokesException(
          "there are " + Numbers.count(rows) + " index rows but " + coefficients + " coefficients");
    }
  }

  private static Number coefficient(Number[] coefficients, int row) {
    return coefficients.length == 0 ? 1 : coefficients[coefficients.length == 1 ? 0 : row];
  }
}
