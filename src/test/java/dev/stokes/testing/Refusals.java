package dev.stokes.testing;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stokes.StokesException;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Assertions on bad input. */
public final class Refusals {
  private Refusals() {}

  public static void assertRefused(ThrowingCallable work, String... phrases) {
    assertThatThrownBy(work).isInstanceOf(StokesException.class).hasMessageContainingAll(phrases);
  }
}
