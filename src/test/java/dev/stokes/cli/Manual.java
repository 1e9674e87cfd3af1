package dev.stokes.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The fenced code in the README and the manual. */
final class Manual {
  private static final Pattern FENCE =
      Pattern.compile("```(\\w+)\n(.*?)```\n(?:\n```text\n(.*?)```)?", Pattern.DOTALL);

  /** The output is that of a text block that follows at once, or null. */
  record Block(String place, String text, String output) {}

  private Manual() {}

  static List<Block> blocks(String language) throws IOException {
    List<Block> blocks = new ArrayList<>();
    try (Stream<Path> docs = Files.list(Path.of("docs"))) {
      for (Path page :
          Stream.concat(
                  Stream.of(Path.of("README.md")),
                  docs.filter(file -> file.toString().endsWith(".md")).sorted())
              .toList()) {
        for (Matcher fence = FENCE.matcher(Files.readString(page)); fence.find(); ) {
          if (fence.group(1).equals(language)) {
            blocks.add(
                new Block(page + ", block " + (blocks.size() + 1), fence.group(2), fence.group(3)));
          }
        }
      }
    }
    return blocks;
  }
}
