package dev.stokes.cli;

import java.io.StringWriter;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a command has found: its JSON and its warnings, for --result and for Python. */
final class Results {
  final List<Json> lines = new ArrayList<>();
  final Set<String> warnings = new LinkedHashSet<>();

  /** Makes the command's report, if it has one. */
  @Nullable Supplier<String> page;

  /**
   * The JSON, one object a line. Nobody sees the standard error of a driver in the cluster, so
   * there the last line also has the warnings.
   */
  String json() {
    StringWriter text = new StringWriter();
    for (int i = 0; i < lines.size(); i++) {
      boolean warns = i == lines.size() - 1 && DeployMode.isCluster() && !warnings.isEmpty();
      new Json().with(lines.get(i)).with("warnings", warns ? warnings : null).println(text);
    }
    return text.toString();
  }
}
