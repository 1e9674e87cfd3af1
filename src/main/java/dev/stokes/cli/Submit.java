package dev.stokes.cli;

import org.apache.spark.deploy.SparkSubmit;

/** The launcher's SparkSubmit, which reports a setting that it refuses in one line. */
final class Submit {
  private Submit() {}

  /** Takes the arguments of spark-submit. */
  public static void main(String[] args) {
    try {
      SparkSubmit.main(args);
    } catch (Exception e) { // Main reports its own failures, so this one came before it.
      System.err.println("error: Spark refused its settings: " + e.getMessage());
      System.exit(Exit.BAD_INPUT);
    }
  }
}
