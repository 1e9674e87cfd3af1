package dev.stokes.cli;

import dev.stokes.integrate.ProgressListener;
import dev.stokes.text.Numbers;

/** A bar on one line of a terminal, erased at the end. Elsewhere it prints nothing. */
final class ProgressBar implements ProgressListener, AutoCloseable {
  /** Java cannot tell whether standard error is a terminal, so the launcher says. */
  private static final String TERMINAL_PROPERTY = "stokes.terminal";

  private static final int WIDTH = 30;
  private static final String ERASE_LINE = "\r\033[K";

  private double furthest;

  ProgressBar() {
    update(0, 0);
  }

  @Override
  public void update(double fraction, long samples) {
    furthest = Math.max(furthest, fraction);
    draw(bar(furthest) + "  " + Numbers.count(samples) + " points");
  }

  /** Shows a share of some work, and erases the bar once it is 1. */
  static void show(double fraction) {
    draw(fraction < 1 ? bar(fraction) : "");
  }

  private static String bar(double fraction) {
    int filled = (int) (fraction * WIDTH);
    return "["
        + "#".repeat(filled)
        + " ".repeat(WIDTH - filled)
        + "] "
        + (int) (100 * fraction)
        + "%";
  }

  @Override
  public void close() {
    draw("");
  }

  private static void draw(String line) {
    if (Boolean.getBoolean(TERMINAL_PROPERTY)) {
      // Straight to the terminal, since a trial run holds its other output back.
      System.err.append(ERASE_LINE).append(line).flush();
    }
  }
}
