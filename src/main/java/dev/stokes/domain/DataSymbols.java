package dev.stokes.domain;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.field.FormField;
import dev.stokes.field.VectorField;
import dev.stokes.mesh.ArrayUse;
import dev.stokes.mesh.Layout;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Head;
import dev.stokes.symbolic.Substitution;
import dev.stokes.symbolic.Symbol;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A mesh's arrays as the symbols of formulas, and the way back from those symbols to the columns.
 *
 * @hidden
 */
@Internal
public final class DataSymbols {
  private DataSymbols() {}

  /**
   * Gives the derivative of a column of the vertices along a coordinate, both numbered from 1.
   *
   * @hidden
   */
  public interface Slopes {
    /** That derivative. */
    Expr of(Layout.Array array, int column, int axis);
  }

  /** Whether an array's symbols are functions of the coordinates, which have derivatives. */
  private static boolean varies(Layout layout, Layout.Array array) {
    return !array.onCells() || layout.has(Layout.FINITE_VOLUME);
  }

  private static List<Expr> coordinates(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(Expr::variable).toList();
  }

  /**
   * What each name stands for: the arrays first, and then their components and other names.
   *
   * @param kept how many of an array's components make its vector
   */
  static Map<String, List<FormField>> of(Layout layout, ToIntFunction<Layout.Array> kept) {
    Map<String, List<FormField>> data = new LinkedHashMap<>();
    Map<String, List<FormField>> others = new LinkedHashMap<>();
    for (Layout.Array array : layout.visible()) {
      Expr[] point =
          coordinates(varies(layout, array) ? layout.coordinates() : 0).toArray(Expr[]::new);
      List<FormField> components =
          IntStream.range(0, array.components())
              .mapToObj(i -> FormField.wrap(new Symbol(array.component(i), List.of()).of(point)))
              .toList();
      if (array.role() == Layout.Role.FLUX) {
        data.put(
            array.name(), List.of(VectorField.of(components.toArray(FormField[]::new)).flux()));
        continue;
      }
      data.put(array.name(), components.subList(0, kept.applyAsInt(array)));
      List<String> names = new ArrayList<>(List.of(array.name()));
      layout
          .twin(array)
          .ifPresent(
              twin -> names.add(layout.stem(array) + (array.onCells() ? "_cell" : "_point")));
      for (String name : names) {
        others.put(name, components.subList(0, kept.applyAsInt(array)));
        IntStream.range(0, components.size())
            .forEach(i -> others.put(name + array.suffix(i), List.of(components.get(i))));
      }
    }
    others.forEach(data::putIfAbsent);
    return data;
  }

  private static Optional<ArrayUse> use(Layout layout, Head function) {
    for (Layout.Array array : layout.visible()) {
      for (int i = 0; function instanceof Symbol symbol && i < array.components(); i++) {
        if (symbol.name().equals(array.component(i))) {
          return Optional.of(new ArrayUse(array, i, symbol.axes()));
        }
      }
    }
    return Optional.empty();
  }

  /** What some forms read of a layout. */
  public static List<ArrayUse> uses(Layout layout, FormField... forms) {
    Set<Symbol> symbols = new LinkedHashSet<>();
    Stream.of(forms)
        .forEach(
            form -> form.forEachTerm((row, coefficient) -> symbols.addAll(Symbol.in(coefficient))));
    return symbols.stream().flatMap(symbol -> use(layout, symbol).stream()).toList();
  }

  /**
   * A formula with a variable in place of each symbol: x1 for the layout's first column, and so on.
   */
  public static Expr bind(Layout layout, Expr formula, Slopes slopes) {
    return Substitution.ofCalls(
            (function, arguments) ->
                use(layout, function)
                    .map(use -> value(layout, use, arguments, slopes))
                    .orElse(null))
        .apply(formula);
  }

  private static Expr value(Layout layout, ArrayUse use, List<Expr> arguments, Slopes slopes) {
    Layout.Array array = use.array();
    String name = "the array '" + array.name() + "' ";
    boolean flux = array.role() == Layout.Role.FLUX;
    if ((flux || !array.onCells()) && !arguments.equals(coordinates(layout.coordinates()))) {
      throw new StokesException(
          name
              + "has values only at the mesh's own points, so it cannot go through a map or a substitution");
    }
    if (use.derivatives().size() > 1) {
      throw new StokesException(
          name
              + "is interpolated, so it has no second derivative; store its gradient as another array");
    }
    int column = layout.place(array, use.component()) + 1;
    int axis = use.derivatives().isEmpty() ? -1 : use.derivatives().get(0);
    if (flux) {
      if (layout.has(Layout.PATCH) == axis >= 0) {
        throw new StokesException(
            name + "is a flux: it has values on faces only, and a derivative in cells only");
      }
      return axis < 0 || axis == use.component() ? Expr.variable(column) : Expr.ZERO;
    }
    if (axis < 0) {
      return Expr.variable(column);
    }
    if (!array.onCells()) {
      return slopes.of(array, column, axis + 1);
    }
    return layout
        .find(Layout.GRADIENT + array.name())
        .map(gradient -> Expr.variable(layout.place(gradient, 3 * use.component() + axis) + 1))
        .orElse(Expr.ZERO);
  }
}
