package dev.stokes.integrate;

/** What a comparison of the two sides of Stokes's theorem found. */
public enum Verdict {
  /** The gap is within what the errors allow, and both sides met the tolerance. */
  AGREE,

  /** The gap is beyond what the errors allow. Fewer than 1 seed in 1,000 raises a false alarm. */
  DISAGREE,

  /** The sampling ended before either could be said. */
  INCONCLUSIVE
}
