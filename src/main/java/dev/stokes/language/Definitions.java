package dev.stokes.language;

import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.MathFunction;
import dev.stokes.symbolic.Symbol;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;

/** What each name stands for. A user's own name wins over a built-in one. */
final class Definitions {
  /** The constants whose letters a user may take for anything else. */
  private static final Map<String, Expr> CONSTANTS =
      Map.of("e", MathFunction.EXP.of(Expr.ONE), "i", MathFunction.I.of());

  /** A longer name is no run of letters, and is near to no other. */
  private static final int MAX_GUESSED_LENGTH = 24;

  private static final int MAX_LISTED = 20;

  Names builtIn;
  private final Map<String, Value> values = new HashMap<>();
  private final Set<String> symbols = new HashSet<>();
  private final Set<String> functions = new HashSet<>();
  private final Map<String, OwnFunction> own = new HashMap<>();

  /** Names whose assignment failed, which later lines must not take for something else. */
  private final Set<String> failed = new HashSet<>();

  /** The names that a mesh gives, for a message. */
  private final List<String> arrays = new ArrayList<>();

  Definitions(Names builtIn) {
    this.builtIn = builtIn;
  }

  Definitions copy() {
    Definitions copy = new Definitions(builtIn);
    copy.values.putAll(values);
    copy.failed.addAll(failed);
    copy.arrays.addAll(arrays);
    copy.inherit(this);
    return copy;
  }

  /** Takes over another's symbols and functions. */
  void inherit(Definitions other) {
    other.values.forEach(
        (name, value) -> {
          if (other.symbols.contains(name)) {
            declare(name, value);
          }
        });
    functions.addAll(other.functions);
    own.putAll(other.own);
  }

  /** The same for those that have no definition, with new values for the symbols. */
  void inheritUnknowns(Definitions other, Function<String, Value> symbol) {
    other.symbols.forEach(name -> declare(name, symbol.apply(name)));
    other.functions.stream().filter(name -> !other.own.containsKey(name)).forEach(this::declare);
  }

  void declare(String symbol, Value value) {
    set(symbol, value);
    symbols.add(symbol);
  }

  /** Gives a name a value for good, so that it is no symbol any more. */
  void assign(String name, Value value) {
    set(name, value);
    symbols.remove(name);
  }

  void define(OwnFunction function) {
    declare(function.name());
    own.put(function.name(), function);
  }

  @Nullable OwnFunction own(String name) {
    return values.containsKey(name) ? null : own.get(name);
  }

  boolean isFunction(String name) {
    return isDeclared(name) || Functions.exists(name);
  }

  @Nullable Value get(String name) {
    return values.get(name);
  }

  /** Gives a name a value, or takes its value away, and returns the one it had. */
  @Nullable Value set(String name, @Nullable Value value) {
    if (value == null) {
      return values.remove(name);
    }
    functions.remove(name);
    own.remove(name);
    return values.put(name, value);
  }

  /** Names an array, which has no value among exact numbers. */
  void setArray(String name, @Nullable Value value) {
    arrays.add(name);
    set(name, value);
  }

  boolean isArray(String name) {
    return arrays.contains(name);
  }

  void fail(String name) {
    values.remove(name);
    failed.add(name);
  }

  void declare(String function) {
    values.remove(function);
    own.remove(function);
    functions.add(function);
  }

  /**
   * Whether a name is a user's function: one that is defined, an unknown one, or a derivative of
   * that.
   */
  boolean isDeclared(String name) {
    return !functions.isEmpty()
        && !values.containsKey(name)
        && (own.containsKey(name)
            || (functions.contains(Symbol.labelled(name).name())
                && !own.containsKey(Symbol.labelled(name).name())));
  }

  boolean isValue(String name) {
    return values.containsKey(name)
        || (!isDeclared(name) && (builtIn.knows(name) || constant(name) != null));
  }

  /** e or i, unless the name has another meaning. */
  @Nullable Expr constant(String name) {
    return failed.contains(name) || builtIn.knows(name) || isDeclared(name)
        ? null
        : CONSTANTS.get(name);
  }

  boolean isScalarFunction(String name) {
    return isDeclared(name) || Functions.isScalar(name);
  }

  /** Whether a name is a differential, or is a run of letters that starts with one. */
  boolean isDifferential(String name) {
    List<String> parts = split(name, this::isValue, false);
    return builtIn.isDifferential(parts.isEmpty() ? name : parts.get(0))
        || (values.containsKey(name) && !values.get(name).isScalar());
  }

  /** Whether an index after a name makes a numbered name. */
  boolean isStem(String name) {
    return !values.containsKey(name) && builtIn.isStem(name);
  }

  /**
   * An unknown name as a run of one-letter names, differentials and pi, or else nothing.
   *
   * @param mayCall whether the run may end in a function, as in xsin(y)
   */
  List<String> split(String name, Predicate<String> isValue, boolean mayCall) {
    if (name.length() > MAX_GUESSED_LENGTH
        || failed.contains(name)
        || isValue.test(name)
        || isDeclared(name)
        || (constant("i") != null
            && !values.containsKey("i")
            && name.matches("d?(xi|[cp]hi|psi)"))) {
      return List.of();
    }
    List<String> parts = new ArrayList<>();
    for (int from = 0; from < name.length(); from += parts.get(parts.size() - 1).length()) {
      String rest = name.substring(from);
      String two = rest.substring(0, Math.min(2, rest.length()));
      if (mayCall && isScalarFunction(rest)) {
        parts.add(rest);
      } else if (two.equals("pi") || (builtIn.isDifferential(two) && isValue.test(two))) {
        parts.add(two);
      } else if (isValue.test(rest.substring(0, 1))) {
        parts.add(rest.substring(0, 1));
      } else {
        return List.of();
      }
    }
    return parts;
  }

  /** What to add to the refusal of a name. */
  String hint(String name, boolean called) {
    if (!called && (Functions.exists(name) || isDeclared(name))) {
      return "; it is a function, and needs ( )";
    }
    if (isArray(name)) {
      return "; a mesh's data does not mix with --method exact or --input";
    }
    if (failed.contains(name)) {
      return "; its assignment failed";
    }
    Optional<String> function =
        Functions.names()
            .filter(
                f ->
                    Functions.isScalar(f)
                        && name.startsWith(f)
                        && isValue(name.substring(f.length())))
            .findFirst();
    if (function.isPresent() && !called) {
      return "; did you mean %s(%s)?"
          .formatted(function.get(), name.substring(function.get().length()));
    }
    String listed =
        called || arrays.isEmpty()
            ? ""
            : "; the mesh has the arrays "
                + arrays.stream().limit(MAX_LISTED).collect(Collectors.joining(", "))
                + (arrays.size() > MAX_LISTED ? ", ..." : "");
    return listed
        + nearest(name, called)
            .map(near -> "; did you mean '" + near + "'?")
            .orElse(listed.isEmpty() ? advice(name, called) : "");
  }

  private String advice(String name, boolean called) {
    if (called) {
      return name.length() <= 2 ? "; functions(" + name + ") declares an unknown one" : "";
    }
    if (name.matches("[jk]")) {
      return "; write a vector as [P, Q, R]";
    }
    return name.matches("d?\\p{L}[0-9]?|d?(theta|phi|rho)")
        ? "; the coordinates are "
            + String.join(", ", builtIn.letters)
            + ", and symbols(...) declares a constant"
        : "";
  }

  private Optional<String> nearest(String name, boolean called) {
    if (name.length() > MAX_GUESSED_LENGTH) {
      return Optional.empty();
    }
    Stream<String> known =
        called
            ? Stream.concat(Functions.names(), functions.stream())
            : Stream.of(values.keySet(), builtIn.letters, List.of("pi"))
                .flatMap(Collection::stream);
    ToIntFunction<String> distance =
        other ->
            LevenshteinDistance.getDefaultInstance()
                .apply(name.toLowerCase(Locale.ROOT), other.toLowerCase(Locale.ROOT));
    return known
        .filter(other -> other.length() <= MAX_GUESSED_LENGTH)
        .filter(
            other ->
                distance.applyAsInt(other) <= Math.min(2, name.length() / 3)
                    || (name.length() > 5 && other.length() > 2 && name.startsWith(other)))
        .min(Comparator.comparingInt(distance).thenComparing(Comparator.naturalOrder()));
  }
}
