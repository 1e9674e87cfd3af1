package dev.stokes.field;

import dev.stokes.symbolic.Expr;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A vector at each point, given by one scalar field for each component. Immutable. */
public final class VectorField implements Serializable {
  private static final long serialVersionUID = 1L;

  @SuppressWarnings("serial") // A list from Stream.toList.
  private final List<Expr> components;

  private VectorField(List<Expr> components) {
    this.components = components;
  }

  /** Returns the vector field with these scalar fields as its components. */
  public static VectorField of(FormField... components) {
    return new VectorField(Arrays.stream(components).map(FormField::expression).toList());
  }

  /** Returns the vector field that is the same at every point. */
  public static VectorField constant(double... components) {
    return new VectorField(Arrays.stream(components).mapToObj(Expr::constant).toList());
  }

  /** Returns the components, as scalar fields. */
  public List<FormField> components() {
    return components.stream().map(FormField::wrap).toList();
  }

  List<Expr> expressions() {
    return components;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof VectorField field && components.equals(field.components);
  }

  @Override
  public int hashCode() {
    return components.hashCode();
  }

  @Override
  public String toString() {
    return components.toString();
  }
}
