package dev.stokes.balance;

import dev.stokes.Internal;
import dev.stokes.StokesException;
import dev.stokes.algebra.Notation;
import dev.stokes.io.file.Storage;
import dev.stokes.text.Numbers;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Asks whether a solver's output conserves a quantity: ∂(storage)/∂t + div(flux) = source, in each
 * cell and in the whole.
 *
 * <pre>{@code
 * Balance mass = Balancer.on(spark).check("cases/pitzDaily");
 * List<Balance> heat =
 *     Balancer.on(spark).withFlux("-gradient(T)").withStorage("T").checkAll("heat.pvd");
 * }</pre>
 *
 * <p>It reads whatever {@link dev.stokes.io.MeshFiles} does, and orients the cells itself. The
 * formulas are in the expression language, and use the names of the file's arrays. A small case
 * runs on the driver, and starts no job. Balancers are immutable and safe to share between threads.
 */
public final class Balancer {
  static final double DEFAULT_ALLOWANCE = 1e-3;

  /** A warning that is dropped if the flux balances all the same. */
  static final String CARRIES_MASS =
      "the flux carries mass, and a transient compressible run also stores some; for such a run add --storage rho";

  private final Settings settings;

  /** Where a check runs. */
  enum Place {
    DRIVER,
    BY_SIZE,
    SPARK
  }

  /** A balancer's choices. Fixed once shared. */
  static final class Settings {
    final Storage files;
    final Place place;
    Law law;
    double allowance = DEFAULT_ALLOWANCE;
    @Nullable String region;
    boolean welded;

    Settings(Storage files, Place place, Law law) {
      this.files = files;
      this.place = place;
      this.law = law;
    }
  }

  private Balancer(Settings settings) {
    this.settings = settings;
  }

  /** Returns a balancer that reads files as a session does, and gives it the large cases. */
  public static Balancer on(SparkSession spark) {
    return of(Storage.of(spark), false, false, Notation.indexed());
  }

  /**
   * Returns a balancer that runs by size, or never or always on Spark.
   *
   * @hidden
   */
  @Internal
  public static Balancer of(Storage files, boolean never, boolean always, Notation notation) {
    Place place = never ? Place.DRIVER : always ? Place.SPARK : Place.BY_SIZE;
    return new Balancer(new Settings(files, place, new Law(null, null, null, notation, List.of())));
  }

  private Balancer with(Consumer<Settings> change) {
    Settings copy = new Settings(settings.files, settings.place, settings.law);
    copy.allowance = settings.allowance;
    copy.region = settings.region;
    copy.welded = settings.welded;
    change.accept(copy);
    return new Balancer(copy);
  }

  private Balancer with(
      @Nullable String flux,
      @Nullable String source,
      @Nullable String storage,
      List<String> statements) {
    return with(copy -> copy.law = new Law(flux, source, storage, copy.law.notation(), statements));
  }

  /**
   * Returns a copy with this flux on faces, or formula for a vector field. The default is {@code
   * phi}.
   */
  public Balancer withFlux(String flux) {
    return with(flux, settings.law.source(), settings.law.storage(), settings.law.statements());
  }

  /**
   * Returns a copy in which each unit of volume makes this much in a unit of time. The default is
   * 0.
   */
  public Balancer withSource(String source) {
    return with(settings.law.flux(), source, settings.law.storage(), settings.law.statements());
  }

  /**
   * Returns a copy in which each unit of volume holds this much. Its rate of change is the
   * difference from the stored time before, as in an implicit Euler step.
   */
  public Balancer withStorage(String storage) {
    return with(settings.law.flux(), settings.law.source(), storage, settings.law.statements());
  }

  /** Returns a copy whose formulas may use what a statement such as {@code k = 0.6} defines. */
  public Balancer let(String statement) {
    Law law = settings.law;
    return with(
        law.flux(),
        law.source(),
        law.storage(),
        Stream.concat(law.statements().stream(), Stream.of(statement)).toList());
  }

  /**
   * Returns a copy for which this share of the throughput still counts as balanced. The default is
   * 0.001.
   */
  public Balancer withAllowance(double share) {
    if (!(share >= 0) || Double.isInfinite(share)) {
      throw new StokesException(
          "the allowance must be 0 or more, but it is " + Numbers.format(share));
    }
    return with(copy -> copy.allowance = share);
  }

  /**
   * Returns a copy that checks only the cells of a {@linkplain dev.stokes.domain.Chain#region
   * region}.
   */
  public Balancer withRegion(String name) {
    return with(copy -> copy.region = name);
  }

  /**
   * Returns a copy that joins all loose faces. Otherwise they are walls, as a baffle's are, unless
   * most faces are loose, as in the output of a discontinuous method.
   */
  public Balancer withLooseFacesJoined() {
    return with(copy -> copy.welded = true);
  }

  /** Checks a file or a case at its latest time. */
  public Balance check(String path) {
    return new Run(settings, path).at(OptionalDouble.empty());
  }

  /** Checks it at one of its stored times. */
  public Balance check(String path, double time) {
    return new Run(settings, path).at(OptionalDouble.of(time));
  }

  /** Checks it at each stored time that has what the law needs, in ascending order. */
  public List<Balance> checkAll(String path) {
    return new Run(settings, path).all();
  }
}
