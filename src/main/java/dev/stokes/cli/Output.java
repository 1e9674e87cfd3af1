package dev.stokes.cli;

import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;

/**
 * Where a command writes: results to {@code out}, as text or JSON, and all else to {@code err}.
 *
 * @param copy also takes the results as JSON, with the warnings, if anyone asks for them
 */
record Output(PrintWriter out, PrintWriter err, boolean json, @Nullable Results copy) {

  /** Writes a result: as one JSON object on a line of its own, or else as text. */
  void result(Json fields, Runnable text) {
    if (json) {
      fields.println(out);
    } else {
      text.run();
    }
    if (copy != null) {
      copy.lines.add(fields);
    }
  }

  /** Writes a line of a result, under a label. */
  void line(String label, String text) {
    out.printf("%-9s %s%n", label, text);
  }

  void warning(String message) {
    err.println("warning: " + message);
    if (copy != null) {
      copy.warnings.add(message);
    }
  }

  void error(String message) {
    err.println("error: " + message);
    result(new Json().with("kind", "error").with("message", message), () -> {});
  }
}
