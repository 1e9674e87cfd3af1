package dev.stokes.language;

import dev.stokes.StokesException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A function that a user has defined, such as {@code h(u,v) = v u^2}. Its body is read at each
 * call, with the other names as they stood at the definition.
 *
 * @param body the text of its expression
 */
record OwnFunction(String name, List<String> parameters, String body, Definitions names) {
  private static final String NAME = "\\p{L}[\\p{L}0-9_]*+";
  private static final Pattern HEAD =
      Pattern.compile("\\s*+(" + NAME + ")\\s*+\\(([\\p{L}0-9_,\\s]*+)\\)\\s*+=");

  /**
   * The function that a statement defines, if it defines one. Its body is checked as far as it can
   * be.
   */
  static Optional<OwnFunction> in(
      String statement, Definitions names, AmbiguityWarnings ambiguities) {
    Matcher head = HEAD.matcher(statement);
    if (!head.lookingAt()) {
      return Optional.empty();
    }
    List<String> parameters = Stream.of(head.group(2).split(",", -1)).map(String::strip).toList();
    if (!parameters.stream().allMatch(name -> name.matches(NAME))
        || new HashSet<>(parameters).size() < parameters.size()) {
      throw new Fault(
          head.start(2),
          "the parameters of a function are one or more different names, as in h(u, v)");
    }
    OwnFunction function =
        new OwnFunction(head.group(1), parameters, statement.substring(head.end()), names.copy());
    Definitions inside = names.copy();
    inside.define(function);
    // An argument may be an array, so it may be indexed.
    parameters.forEach(parameter -> inside.set(parameter, new Value.Array(List.of())));
    Syntax body =
        new Parser(" ".repeat(head.end()) + function.body, inside, ambiguities, Set.of())
            .expression();
    function.check(body, inside);
    return Optional.of(function);
  }

  private void check(Syntax syntax, Definitions inside) {
    if (syntax instanceof Syntax.Call call && call.function().equals(name)) {
      throw new Fault(
          call.offset(), "the function " + name + " calls itself, and so would never end");
    }
    if (syntax instanceof Syntax.Call call && !inside.isFunction(call.function())) {
      throw new Fault(
          call.offset(),
          "unknown function '" + call.function() + "'" + inside.hint(call.function(), true));
    }
    if (syntax instanceof Syntax.Name other && !inside.isValue(other.name())) {
      throw new Fault(
          other.offset(), "unknown name '" + other.name() + "'" + inside.hint(other.name(), false));
    }
    if (syntax instanceof Syntax.Indexed sum) {
      inside.set(sum.index(), new Value.Array(List.of()));
    }
    syntax.parts().forEach(part -> check(part, inside));
  }

  /** The names inside one call. */
  Definitions bound(List<Value> arguments) {
    if (arguments.size() != parameters.size()) {
      throw new StokesException(
          "expected %s(%s), but found %d argument(s)"
              .formatted(name, String.join(",", parameters), arguments.size()));
    }
    Definitions inside = names.copy();
    IntStream.range(0, arguments.size())
        .forEach(i -> inside.set(parameters.get(i), arguments.get(i)));
    return inside;
  }
}
