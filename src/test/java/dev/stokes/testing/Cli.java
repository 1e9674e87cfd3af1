package dev.stokes.testing;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.stokes.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.regex.Pattern;

/** What a command printed, and its status. */
public record Cli(int status, String out, String err) {
  /** Runs a command in this JVM, on the shared session. */
  public static Cli run(String... arguments) {
    Spark.session();
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Main.run(arguments, new PrintWriter(out), new PrintWriter(err));
    return new Cli(status, out.toString(), err.toString());
  }

  /** Runs eval on options and statements with " ; " between them. */
  public static Cli eval(String script) {
    return run(("eval ; " + script).split(" ; "));
  }

  /** Splits a command line at spaces outside single quotes. */
  public static String[] words(String line) {
    return Pattern.compile("'([^']*)'|[^\\s\\\\]\\S*")
        .matcher(line)
        .results()
        .map(word -> word.group(1) != null ? word.group(1) : word.group())
        .toArray(String[]::new);
  }

  public JsonNode json() {
    return parse(out);
  }

  public static JsonNode parse(String text) {
    try {
      return new ObjectMapper().readTree(text);
    } catch (JsonProcessingException e) {
      throw new AssertionError("not JSON: " + text, e);
    }
  }
}
