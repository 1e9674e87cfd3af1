package dev.stokes.io.foam;

import dev.stokes.StokesException;
import dev.stokes.io.file.Lines;
import dev.stokes.io.file.Location;
import dev.stokes.io.file.Numerals;
import dev.stokes.mesh.Doubles;
import dev.stokes.text.Numbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.PatternSyntaxException;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A dictionary of OpenFOAM's, with its includes read and its macros expanded. Code, as in {@code
 * #calc} and {@code #codeStream}, is never run: an entry that needs it is refused when it is asked
 * for.
 */
final class FoamDictionary {
  private static final int MAX_DEPTH = 64;
  private static final int MAX_INCLUDES = 1000;

  /** Macros that double each other would otherwise fill the heap from a few lines. */
  private static final int MAX_TOKENS = 1_000_000;

  private static final Map<String, Integer> LISTS =
      Map.of(
          "List<scalar>",
          1,
          "List<sphericalTensor>",
          1,
          "List<vector>",
          3,
          "List<symmTensor>",
          6,
          "List<tensor>",
          9);

  /** Opens the files that a dictionary includes. */
  interface Includes {
    /** Reads a file into a dictionary, and says whether the file is there. */
    boolean read(FoamFile from, String path, Location.Work<FoamFile, Boolean> work)
        throws IOException;
  }

  /** An entry's value: tokens and lists, or one dictionary. */
  private record Entry(String place, List<Object> tokens) {}

  private final @Nullable FoamDictionary parent;
  private final String place;
  private final Map<String, Entry> entries = new LinkedHashMap<>();

  private FoamDictionary(@Nullable FoamDictionary parent, String place) {
    this.parent = parent;
    this.place = place;
  }

  /** Reads up to a closing brace, where nothing is included. */
  static FoamDictionary inBraces(FoamFile file) throws IOException {
    FoamDictionary all = new FoamDictionary(null, file.tokens.place());
    new Parser((from, path, work) -> false, "").read(file, all, true, 0);
    return all;
  }

  /** Reads a file up to its end, or up to a key. */
  static FoamDictionary of(FoamFile file, Includes includes, String stop) throws IOException {
    FoamDictionary all = new FoamDictionary(null, file.tokens.name);
    new Parser(includes, stop).read(file, all, false, 0);
    return all;
  }

  private static final class Parser {
    private final Includes includes;
    private final String stop;
    private int included;
    private long held;

    Parser(Includes includes, String stop) {
      this.includes = includes;
      this.stop = stop;
    }

    void read(FoamFile file, FoamDictionary into, boolean braced, int depth) throws IOException {
      FoamTokens tokens = file.tokens;
      if (depth > MAX_DEPTH) {
        throw tokens.refuse(
            "dictionaries and includes may be nested " + MAX_DEPTH + " deep at most");
      }
      while (braced ? !tokens.takeIf('}') : tokens.peek() != FoamTokens.END) {
        tokens.peek();
        String place = tokens.place();
        String key = tokens.token();
        hold(tokens, 1);
        if (key.equals(stop) && depth == 0) {
          return;
        } else if (key.startsWith("#")) {
          direct(file, into, key, depth);
        } else if (key.matches("[(){}\\[\\]]")) {
          throw tokens.refuse("expected a keyword, but found " + Lines.quote(key));
        } else if (tokens.takeIf('{')) {
          FoamDictionary inner = new FoamDictionary(into, place);
          into.dictionary(key).ifPresent(earlier -> inner.entries.putAll(earlier.entries));
          hold(tokens, inner.entries.size());
          read(file, inner, true, depth + 1);
          into.entries.put(key, new Entry(place, List.of(inner)));
        } else if (key.startsWith("$")) {
          into.lookUp(key)
              .flatMap(FoamDictionary::asDictionary)
              .ifPresent(other -> into.entries.putAll(Map.copyOf(other.entries)));
          hold(tokens, into.entries.size());
        } else if (!key.equals(";")) {
          into.entries.put(key, new Entry(place, value(file, into)));
        }
      }
    }

    private void hold(FoamTokens tokens, int more) {
      held += more;
      if (held > MAX_TOKENS) {
        throw tokens.refuse(
            "the dictionary has more than "
                + Numbers.count(MAX_TOKENS)
                + " words outside its lists");
      }
    }

    private void direct(FoamFile file, FoamDictionary into, String directive, int depth)
        throws IOException {
      FoamTokens tokens = file.tokens;
      if (directive.matches("#(if|ifeq|else|elif|endif|codeStream)")) {
        throw tokens.refuse(
            directive
                + " decides which entries there are, and Stokes runs none of a case's code; expand the file with foamDictionary");
      }
      String argument = tokens.token();
      if (argument.equals("(")) {
        while (!tokens.takeIf(')')) {
          tokens.token();
        }
      }
      if (directive.matches("#s?include(IfPresent)?")) {
        String path = argument.replaceFirst("^\"", "");
        if (path.contains("://") || path.startsWith("//")) {
          throw tokens.refuse(
              "an include must name a file of the case, but this names " + Lines.quote(path));
        }
        if (++included > MAX_INCLUDES) {
          throw tokens.refuse(
              "the includes form a loop, or number more than " + Numbers.count(MAX_INCLUDES));
        }
        boolean found =
            includes.read(
                file,
                path,
                other -> {
                  read(other, into, false, depth + 1);
                  return true;
                });
        if (!found && directive.equals("#include")) {
          throw tokens.refuse("the included file " + Lines.quote(path) + " is missing");
        }
      }
    }

    /** The tokens up to a semicolon. A macro with no value stays, to be refused if it matters. */
    private List<Object> value(FoamFile file, FoamDictionary scope) throws IOException {
      List<Object> value = new ArrayList<>();
      for (int depth = 0; depth > 0 || !file.tokens.takeIf(';'); ) {
        String token = file.tokens.token();
        depth += token.equals("{") ? 1 : token.equals("}") ? -1 : 0;
        if (depth < 0) {
          throw file.tokens.refuse("expected ';', but found '}'");
        }
        Integer components = LISTS.get(token);
        List<Object> more =
            components != null
                ? List.of(file.reals(components, !token.equals("List<scalar>")))
                : token.matches("List<(label|bool)>")
                    ? List.of(token.contains("bool") ? file.flags() : file.labels())
                    : token.startsWith("$")
                        ? scope.lookUp(token).map(Entry::tokens).orElse(List.of(token))
                        : List.of(token);
        hold(file.tokens, more.size());
        value.addAll(more);
      }
      return value;
    }
  }

  /** What a macro such as $a, ${a.b}, $:a or $../a stands for. */
  private Optional<Entry> lookUp(String macro) {
    String name = macro.replaceAll("^\\$|[{}]", "");
    FoamDictionary scope = this;
    while (name.matches("[:/!].*") && scope.parent != null) {
      scope = scope.parent;
    }
    name = name.replaceFirst("^[:/!.]+", "");
    for (; scope != null; scope = scope.parent) {
      Optional<Entry> found = Optional.of(new Entry(place, List.of(scope)));
      for (String part :
          scope.entries.containsKey(name) ? new String[] {name} : name.split("[./]", -1)) {
        found =
            found
                .flatMap(FoamDictionary::asDictionary)
                .map(dictionary -> dictionary.entries.get(part));
      }
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  private static Optional<FoamDictionary> asDictionary(Entry entry) {
    return entry.tokens.stream()
        .filter(FoamDictionary.class::isInstance)
        .map(FoamDictionary.class::cast)
        .findFirst();
  }

  boolean has(String key) {
    return entries.containsKey(key);
  }

  Optional<FoamDictionary> dictionary(String key) {
    return Optional.ofNullable(entries.get(key)).flatMap(FoamDictionary::asDictionary);
  }

  /**
   * The dictionary of a patch: under its name, or else a group of its, or else if {@code byPattern}
   * the last pattern that fits.
   */
  Optional<FoamDictionary> forPatch(String name, List<String> groups, boolean byPattern) {
    List<String> keys = new ArrayList<>(entries.keySet());
    Collections.reverse(keys);
    return Stream.of(
            Stream.of(name),
            keys.stream().filter(groups::contains),
            keys.stream().filter(key -> byPattern && fits(key, name)))
        .flatMap(own -> own)
        .flatMap(key -> dictionary(key).stream())
        .findFirst();
  }

  private static boolean fits(String key, String name) {
    try {
      return key.startsWith("\"") && name.matches(key.substring(1));
    } catch (PatternSyntaxException e) {
      return false;
    }
  }

  /** An entry's words, without brackets and quotes. */
  List<String> words(String key) {
    return !has(key)
        ? List.of()
        : required(key).tokens.stream()
            .filter(String.class::isInstance)
            .map(token -> ((String) token).replaceFirst("^\"", ""))
            .filter(word -> !word.matches("[(){}\\[\\]]"))
            .toList();
  }

  Optional<String> word(String key) {
    return words(key).stream().findFirst();
  }

  private Entry required(String key) {
    Entry entry = entries.get(key);
    if (entry == null) {
      throw refuse("the entry " + Lines.quote(key) + " is missing");
    }
    return entry;
  }

  StokesException refuse(String cause) {
    return new StokesException(place + ": " + cause);
  }

  /** An entry that is a whole number from 0. */
  int count(String key) {
    String word = String.join(" ", words(key));
    if (!word.matches("[0-9]{1,10}") || Long.parseLong(word) > Integer.MAX_VALUE) {
      throw new StokesException(
          "%s: %s must be a count that fits 32 bits, but it is %s"
              .formatted(required(key).place, key, Lines.quote(word)));
    }
    return Integer.parseInt(word);
  }

  /** An entry that is a list of labels or of truth values. */
  int[] labels(String key) {
    List<Object> tokens = required(key).tokens;
    if (tokens.size() == 1 && tokens.get(0) instanceof int[] list) {
      return list;
    }
    return DoubleStream.of(list(required(key), tokens)).mapToInt(x -> (int) x).toArray();
  }

  /** An entry that is {@code uniform v} or {@code nonuniform} with a list, as this many values. */
  double[] field(String key, int components, int count) {
    Entry entry = required(key);
    List<Object> tokens = entry.tokens;
    boolean listed = !tokens.isEmpty() && tokens.get(0).equals("nonuniform");
    List<Object> rest =
        tokens.subList(
            listed || (!tokens.isEmpty() && tokens.get(0).equals("uniform")) ? 1 : 0,
            tokens.size());
    double[] values =
        rest.size() == 1 && rest.get(0) instanceof double[] read
            ? read
            : listed ? list(entry, rest) : numbers(entry, rest);
    long needed = (long) components * (listed ? count : 1);
    if (values.length != needed) {
      throw new StokesException(
          "%s: %s has %s numbers, but the mesh needs %s"
              .formatted(entry.place, key, Numbers.count(values.length), Numbers.count(needed)));
    }
    return listed ? values : FoamFile.repeated(values, count);
  }

  /** The numbers of a list. A binary file writes an empty one as its count alone. */
  private static double[] list(Entry entry, List<Object> tokens) {
    return tokens.equals(List.of("0")) ? new double[0] : numbers(entry, tokens);
  }

  /** The numbers among some tokens. A list may start with its count. */
  private static double[] numbers(Entry entry, List<Object> tokens) {
    boolean counted =
        tokens.size() > 1
            && !tokens.get(0).equals("(")
            && (tokens.get(1).equals("(") || tokens.get(1).equals("{"));
    Doubles numbers = new Doubles();
    for (Object token : tokens) {
      String word = token instanceof String text ? text : "a list";
      if (word.startsWith("#")) {
        throw new StokesException(
            "%s: the value needs %s, and Stokes runs none of a case's code; use a time that the solver wrote"
                .formatted(entry.place, Lines.quote(word)));
      } else if (word.startsWith("$")) {
        throw new StokesException(
            entry.place + ": the macro " + Lines.quote(word) + " has no value");
      } else if (!word.matches("[(){}]")) {
        numbers.add(Numerals.decimal(word));
        if (Double.isNaN(numbers.values[numbers.size - 1]) && !word.matches("(?i)-?(nan|inf)")) {
          throw new StokesException(
              entry.place + ": expected a number, but found " + Lines.quote(word));
        }
      }
    }
    double[] values =
        Arrays.copyOfRange(numbers.values, counted ? Math.min(1, numbers.size) : 0, numbers.size);
    return counted && tokens.get(1).equals("{")
        ? FoamFile.repeated(
            values,
            (int)
                Math.max(0, Math.min(numbers.values[0], (double) MAX_TOKENS / (1 + values.length))))
        : values;
  }
}
