package dev.stokes.cli;

/** The exit statuses. */
final class Exit {
  static final int SUCCESS = 0;
  static final int DISAGREE = 1;
  static final int BAD_INPUT = 2;
  static final int INCONCLUSIVE = 3;
  static final int FAILURE = 4;

  /** Tells the launcher to run the command again through SparkSubmit. Users never see it. */
  static final int NEEDS_SUBMIT = 75;

  private Exit() {}
}
