package dev.stokes.language;

import dev.stokes.language.Lexer.Token;
import dev.stokes.language.Syntax.Operand;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;

/** Warns of text that has a meaning, but was probably meant to have another. */
final class AmbiguityWarnings {
  private final String text;
  private final int line;
  private final Definitions names;
  private final Consumer<String> warnings;
  private final Set<String> given = new HashSet<>();

  AmbiguityWarnings(String text, int line, Definitions names, Consumer<String> warnings) {
    this.text = text;
    this.line = line;
    this.names = names;
    this.warnings = warnings;
  }

  /** Gives each warning once in a statement. */
  void warn(int offset, String message) {
    if (given.add(message)) {
      warnings.accept(Fault.place(text, line, offset) + ": " + message);
    }
  }

  /** Looks at a factor of a product and at the token after it. */
  void inspect(Operand factor, Token next) {
    if (factor.operator() == '/' && runsOn(next)) {
      warn(next.offset(), "a/bc is read as (a/b) c; write a/(b c) if that is what you mean");
    }
    if (!(factor.syntax() instanceof Syntax.Run run) || run.level() != Syntax.Level.CARET) {
      return;
    }
    Syntax base = run.operands().get(run.operands().size() - 2).syntax();
    Syntax exponent = run.operands().get(run.operands().size() - 1).syntax();
    if (exponent.offset() + written(exponent).length() != next.offset()) {
      return; // A bracket or a space has made the exponent's end plain.
    }
    boolean constantBase = base instanceof Syntax.Literal || written(base).equals("e");
    if (runsOn(next) && (constantBase || exponent instanceof Syntax.Name)) {
      warn(next.offset(), "a^bc is read as (a^b) c; write a^(b c) if that is what you mean");
    } else if (next.kind() == '/'
        && written(exponent).equals("1")
        && text.charAt(exponent.offset()) == '1') {
      warn(next.offset(), "a^1/2 is read as (a^1)/2; write a^(1/2) if that is what you mean");
    }
  }

  /** Looks at a number such as 2e1, which is not 2 times a name. */
  void inspectNumber(Token number) {
    int letter = number.text().toLowerCase(Locale.ROOT).indexOf('e');
    String name = letter < 0 ? "" : number.text().substring(letter).replaceFirst("[-+].*", "");
    if (names.get(name) != null) {
      String rest = number.text().substring(0, letter) + " " + number.text().substring(letter);
      warn(
          number.offset(),
          "%s is read as one number; write %s if you mean the name %s"
              .formatted(number.text(), rest, name));
    }
  }

  /**
   * Looks at a factor in brackets, which may have been meant as an argument of the name before it.
   */
  void inspectBrackets(Syntax before, Token open, Syntax inside) {
    Value value = open.touches() && open.kind() == '(' ? names.get(written(before)) : null;
    boolean isSum =
        inside instanceof Syntax.Run run
            && (run.level() == Syntax.Level.CARET
                ? run.operands().get(0).syntax() instanceof Syntax.Run
                : run.level() == Syntax.Level.SUM && run.operands().size() > 1);
    if (value != null
        && value.isScalar()
        && !(isSum && Casts.form(value).dimension() == 0)
        && before.offset() + written(before).length() == open.offset()) {
      warn(
          open.offset(),
          "%1$s is no function, so %1$s(...) is a product; write %1$s*(...) to say so, or use subs or at"
              .formatted(written(before)));
    }
  }

  void afterRoot(boolean bare, Token next) {
    if (bare && (runsOn(next) || next.kind() == '^' || next.kind() == Lexer.SUPERSCRIPT)) {
      warn(next.offset(), "√ covers one number or name; write √(...) to cover more");
    }
  }

  /** Whether a token starts a scalar factor with no space before it. */
  private boolean runsOn(Token next) {
    return next.touches()
        && (next.kind() == '('
            || next.kind() == '√'
            || (next.kind() == Lexer.NAME && !names.isDifferential(next.text())));
  }

  private static String written(Syntax syntax) {
    return syntax instanceof Syntax.Name name
        ? name.name()
        : syntax instanceof Syntax.Literal number ? number.text() : "";
  }
}
