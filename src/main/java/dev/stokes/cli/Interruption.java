package dev.stokes.cli;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntSupplier;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.config.Configurator;

/** What differs when a signal ends a command. */
final class Interruption {
  /** Hooks of higher priority run first, and the one that stops Spark has 40. */
  private static final int BEFORE_SPARK_STOPS = 100;

  private Interruption() {}

  /**
   * Runs a command. If a signal ends it, Spark logs none of the errors that stopping amid a job
   * causes, unless the user asked for the whole log.
   */
  static int quietly(IntSupplier command) {
    AtomicBoolean ended = new AtomicBoolean();
    Runnable silence =
        () -> {
          if (!ended.get() && !LogManager.getRootLogger().isInfoEnabled()) {
            Configurator.setAllLevels(LogManager.ROOT_LOGGER_NAME, Level.OFF);
          }
        };
    // With no timeout given, Hadoop would read its settings for one, which slows the start.
    ShutdownHookManager.get().addShutdownHook(silence, BEFORE_SPARK_STOPS, 10, TimeUnit.SECONDS);
    int status = command.getAsInt();
    ended.set(!hasHappened());
    return status;
  }

  /** The runtime has no way to ask but to be refused a shutdown hook. */
  static boolean hasHappened() {
    try {
      Runtime.getRuntime().removeShutdownHook(new Thread(() -> {}));
      return false;
    } catch (IllegalStateException e) {
      return true;
    }
  }
}
