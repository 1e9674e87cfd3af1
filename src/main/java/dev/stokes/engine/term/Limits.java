package dev.stokes.engine.term;

import dev.stokes.StokesException;
import dev.stokes.text.Numbers;

/** The limits on the size of a result, and the refusals past them. */
public final class Limits {
  /** The longest index row. */
  public static final int MAX_DEGREE = 100_000;

  /** The Spark setting that holds the most terms a result may have. */
  public static final String MAX_TERMS_SETTING = "spark.stokes.maxTerms";

  /** The most terms a result may have without that setting. */
  public static final long DEFAULT_MAX_TERMS = 10_000_000_000L;

  /** A term wider than this many bytes counts as several against the limit on terms. */
  private static final int NOMINAL_TERM_BYTES = 64;

  /** Building a value takes its own memory and as much again or more for tables and copies. */
  private static final int HEAP_SHARE = 6;

  private static final double MAX_ARRAY_BYTES = 4e9;

  private static final double PROCESS_BYTES =
      Math.min(MAX_ARRAY_BYTES, (double) Runtime.getRuntime().maxMemory() / HEAP_SHARE);

  private Limits() {}

  /** Refuses a degree that is negative or past the limit. */
  public static void checkDegree(long degree) {
    if (degree < 0 || degree > MAX_DEGREE) {
      throw new StokesException(
          "a degree must be between 0 and %s, but this is %s"
              .formatted(Numbers.count(MAX_DEGREE), Numbers.count(degree)));
    }
  }

  /** Refuses a result that may have more terms than a limit. */
  public static void checkTerms(Shape shape, double terms, long limit) {
    if (terms > limit || shape.bytes(terms) / NOMINAL_TERM_BYTES > limit) {
      throw new StokesException(
          "the result is too large to make: %s; the limit is %s terms of %s bytes, set by %s"
              .formatted(
                  describe(shape, terms),
                  Numbers.count(limit),
                  NOMINAL_TERM_BYTES,
                  MAX_TERMS_SETTING));
    }
  }

  /** Whether one process can build a value of this many bytes. */
  public static boolean fitsOneProcess(double bytes) {
    return bytes <= PROCESS_BYTES;
  }

  /** Refuses terms that one process cannot hold; {@code what} is the message's subject. */
  public static void checkFitsOneProcess(String what, Shape shape, double terms) {
    if (!fitsOneProcess(shape.bytes(terms))) { // The description costs more than a small wedge.
      checkFitsOneProcess(what + " (" + describe(shape, terms) + ")", shape.bytes(terms));
    }
  }

  /** Refuses a value that one process cannot hold; {@code what} is the message's subject. */
  public static void checkFitsOneProcess(String what, double bytes) {
    if (!fitsOneProcess(bytes)) {
      throw new StokesException(
          "%s is too large for one process: it takes %s MB, and this heap allows %s MB for one value"
              .formatted(
                  what, Numbers.count(Math.ceil(bytes / 1e6)), Numbers.count(PROCESS_BYTES / 1e6)));
    }
  }

  private static String describe(Shape shape, double terms) {
    String bound = Double.isFinite(terms) ? "up to " : "";
    return bound + Numbers.count(terms) + " terms of degree " + shape.indices();
  }
}
