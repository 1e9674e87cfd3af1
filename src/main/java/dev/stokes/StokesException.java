package dev.stokes;

import java.util.function.Supplier;

/**
 * Input that the library refuses. The message names the cause and the place, and is fit to show to
 * a user as it stands. A refusal raised inside a Spark task reaches the caller as this type too.
 */
public final class StokesException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** Creates a refusal with the given message. */
  public StokesException(String message) {
    super(message);
  }

  /** Creates a refusal with the given message and the failure behind it. */
  public StokesException(String message, Throwable cause) {
    super(message, cause);
  }

  /**
   * Runs work, and puts a place before the message of its refusal.
   *
   * @hidden
   */
  @Internal
  public static <T> T at(Supplier<String> place, Supplier<T> work) {
    try {
      return work.get();
    } catch (StokesException e) {
      throw new StokesException(place.get() + ": " + e.getMessage(), e);
    }
  }

  /** Records the stack, unless the system property {@code stokes.hideTraces} is true. */
  @Override
  public synchronized Throwable fillInStackTrace() {
    return Boolean.getBoolean("stokes.hideTraces") ? this : super.fillInStackTrace();
  }
}
