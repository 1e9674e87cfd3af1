package dev.stokes.io.table;

import dev.stokes.StokesException;
import dev.stokes.engine.term.Blades;
import dev.stokes.engine.term.Coefficients;
import dev.stokes.engine.term.IndexRows;
import dev.stokes.engine.term.Keys;
import dev.stokes.engine.term.Monomials;
import dev.stokes.engine.term.Shape;
import dev.stokes.io.file.Lines;
import dev.stokes.number.NumberKind;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a file holds, or is taken to hold where it does not say.
 *
 * @param label "form", "tensor" or "multivector"
 * @param numbers the kind of its coefficients, or null if their text is to tell
 */
public record Kind(String label, @Nullable NumberKind numbers) implements Serializable {
  public static final Kind FORM = new Kind("form", null);
  public static final Kind TENSOR = new Kind("tensor", null);
  public static final Kind MULTIVECTOR = new Kind("multivector", null);

  /** The version of plain forms and tensors of doubles. */
  static final long PLAIN_VERSION = 1;

  /** The version of those with exact coefficients, monomials or mixed degrees. */
  static final long EXACT_VERSION = 2;

  private static final String RESIDUES = "residues modulo ";

  public static Kind of(Shape shape) {
    return (shape.isTensor() ? TENSOR : shape.isMultivector() ? MULTIVECTOR : FORM)
        .with(shape.coefficients().kind());
  }

  public boolean is(Kind other) {
    return label.equals(other.label);
  }

  public Kind with(@Nullable NumberKind others) {
    return new Kind(label, others);
  }

  /** The same with the numbers that a file names, as {@link NumberKind#toString} does. */
  Kind withNumbers(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    if (lower.matches(RESIDUES + "[0-9]{1,18}")) {
      return with(NumberKind.modulo(Long.parseLong(lower.substring(RESIDUES.length()))));
    }
    for (NumberKind known : List.of(NumberKind.DOUBLES, NumberKind.RATIONALS)) {
      if (known.toString().equals(lower)) {
        return with(known);
      }
    }
    throw new StokesException(
        "the coefficients must be doubles, rationals or residues modulo a prime, but they are "
            + Lines.quote(name));
  }

  /** Refuses a version that this release does not know. */
  static void checkVersion(long version) {
    if (version > EXACT_VERSION) {
      throw new StokesException(
          "it has format version %s, and this release reads up to version %s; use a newer release"
              .formatted(version, EXACT_VERSION));
    }
  }

  NumberKind numbersOrDoubles() {
    return numbers == null ? NumberKind.DOUBLES : numbers;
  }

  /** The keys of such terms when they are constant. */
  Keys keys() {
    return is(MULTIVECTOR) ? Blades.of(0, 0) : is(FORM) ? IndexRows.ALTERNATING : IndexRows.ORDERED;
  }

  /** The shape that holds any terms of a degree in this many variables. */
  Shape shape(int degree, int variables) {
    if (!is(FORM) && variables > 0) {
      throw new StokesException("the coefficients of a " + label + " must be constant");
    }
    if (is(MULTIVECTOR)) {
      return Blades.of(Integer.MAX_VALUE, degree).shape(Coefficients.of(numbersOrDoubles()));
    }
    return new Monomials(variables, Integer.MAX_VALUE, Integer.MAX_VALUE)
        .shape(is(FORM), Coefficients.of(numbersOrDoubles()), degree);
  }
}
