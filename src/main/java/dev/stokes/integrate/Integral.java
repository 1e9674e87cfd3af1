package dev.stokes.integrate;

import dev.stokes.StokesException;
import dev.stokes.domain.Domain;
import dev.stokes.domain.Piece;
import dev.stokes.domain.Ranges;
import dev.stokes.engine.ExactSum;
import dev.stokes.engine.Hashes;
import dev.stokes.engine.Limits;
import dev.stokes.field.FormField;
import dev.stokes.symbolic.Expr;
import dev.stokes.symbolic.Program;
import dev.stokes.symbolic.UserFunction;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** One integral as it is being computed: it decides on each round, and accounts for the error. */
final class Integral {
  private static final long DEFAULT_CAP = 1L << 30;
  private static final long DEFAULT_CAP_PER_CELL = 1024;
  private static final double PEAK_SEARCH_OPERATIONS = 5e8;
  private static final int UNCERTAINTY_SAMPLES = 1 << 13;

  /** Rounding in the sums and a typical integrand, in units in the last place of the magnitude. */
  private static final int ROUNDING_ULPS = 64;

  /** An error bar is evidence against the theorem only from this many points and this precision. */
  private static final int MIN_TRUSTED_SAMPLES = 1024;

  private static final double MAX_TRUSTED_ERROR = 0.1;

  private final Settings settings;
  private final Domain domain;
  private final long key;
  private final List<Part> parts;
  private final Scheme scheme;
  private final double tolerance;
  private final long cap;
  private final List<Estimate> rounds = new ArrayList<>();

  /** The error from numerical derivatives, which more points do not reduce. */
  private double uncertainty;

  private int level;
  private double value;
  private double spread;

  Integral(Settings settings, FormField form, Domain domain, long key) {
    this(
        settings,
        domain,
        key,
        rule(settings, domain),
        domain.pieces(form, rule(settings, domain) == Rule.GAUSS));
    parts.forEach(part -> part.findPeaks(PEAK_SEARCH_OPERATIONS / parts.size()));
    uncertainty = uncertainty();
  }

  private Integral(Settings settings, Domain domain, long key, Rule rule, List<Piece> pieces) {
    this.settings = settings;
    this.domain = domain;
    this.key = key;
    Map<Expr, Program> programs = new HashMap<>();
    parts =
        pieces.stream()
            .map(
                piece ->
                    new Part(
                        piece,
                        programs.computeIfAbsent(piece.integrand(), Program::of),
                        settings.spark))
            .toList();
    if (settings.spark != null) {
      programs.values().forEach(Program::checkSerializable);
    }
    long cells = parts.stream().mapToLong(Part::cells).sum();
    cap =
        settings.maxSamples > 0
            ? settings.maxSamples
            : Math.max(DEFAULT_CAP, DEFAULT_CAP_PER_CELL * cells);
    tolerance =
        settings.tolerance > 0 ? settings.tolerance : rule == Rule.MONTE_CARLO ? 1e-3 : 1e-5;
    scheme =
        rule == Rule.GAUSS
            ? new GaussScheme()
            : new SamplingScheme(rule, parts, settings.samples, cap);
    level = scheme.firstLevel();
    if (rule == Rule.GAUSS && samplesAt(level) > (double) Math.max(DEFAULT_CAP, ceiling())) {
      throw new StokesException(
          "the smallest Gauss rule on "
              + domain
              + " has "
              + Limits.count(samplesAt(level))
              + " points; use Sobol points");
    }
  }

  private static Rule rule(Settings settings, Domain domain) {
    return settings.rule != null ? settings.rule : domain.hasMesh() ? Rule.GAUSS : Rule.SOBOL;
  }

  private double uncertainty() {
    List<Piece> pieces =
        parts.stream()
            .filter(part -> part.program.callsUserCode())
            .map(part -> part.piece.withIntegrand(UserFunction.uncertainty(part.piece.integrand())))
            .filter(piece -> !piece.integrand().isZero())
            .toList();
    if (pieces.isEmpty()) {
      return 0;
    }
    Settings fixed = settings.copy();
    fixed.samples = 0;
    fixed.maxSamples = (long) UNCERTAINTY_SAMPLES * pieces.size();
    Integral bound = new Integral(fixed, domain, Hashes.mix(key), Rule.SOBOL, pieces);
    bound.refine(0);
    return bound.magnitude() + bound.spread;
  }

  /** Runs one more round if one is wanted and allowed, and says whether it did. */
  boolean refine(double scale) {
    if (!rounds.isEmpty()) {
      if (parts.isEmpty() || !wantsMore(scale)) {
        return false;
      }
      int next = level + 1;
      while (next < Long.SIZE - 2 && samplesAt(next) == samplesAt(level)) {
        next++;
      }
      if (samplesAt(next) == samplesAt(level) || samplesAt(next) > (double) ceiling()) {
        return false;
      }
      level = next;
    }
    runRounds(rounds.isEmpty() ? scheme.lowestLevel() : level);
    return true;
  }

  private long ceiling() {
    // The level that completes a fixed budget may pass it, as a Gauss rule's does by a lot.
    return settings.samples > 0
        ? Math.max(cap, Math.min(Settings.SAMPLE_LIMIT, settings.samples) * 16)
        : cap;
  }

  private boolean wantsMore(double scale) {
    if (rounds.size() < scheme.minRounds()) {
      return true;
    }
    if (settings.samples > 0) {
      return samples() < settings.samples;
    }
    boolean futile = !isBlind() && spread + unseen() < (rounding() + uncertainty) / 4;
    return !meets(scale) && !futile;
  }

  private double samplesAt(int at) {
    return sum(part -> scheme.samplesAt(part, at));
  }

  /** Runs the rounds from one level up to the current one, with one job for all the boxes. */
  private void runRounds(int from) {
    int[] levels =
        IntStream.rangeClosed(from, level)
            .filter(at -> at == from || samplesAt(at) > samplesAt(at - 1))
            .toArray();
    List<BoxSums.Job> jobs = new ArrayList<>();
    for (int at : levels) {
      for (int i = 0; i < parts.size(); i++) {
        if (parts.get(i).piece.support() instanceof Ranges ranges) {
          jobs.add(new BoxSums.Job(parts.get(i).program, ranges, batch(i, at)));
        }
      }
    }
    Iterator<Tally[]> boxSums = BoxSums.run(jobs, settings.spark).iterator();
    for (int at : levels) {
      for (int i = 0; i < parts.size(); i++) {
        Part part = parts.get(i);
        Batch batch = batch(i, at);
        part.add(batch, part.mesh == null ? boxSums.next() : part.mesh.sum(part.program, batch));
      }
      closeRound();
    }
  }

  private Batch batch(int part, int at) {
    return scheme.batch(parts.get(part), Hashes.random(key, part), at);
  }

  private void closeRound() {
    if (!parts.isEmpty()) {
      double[] totals = new double[parts.get(0).values.length];
      for (int i = 0; i < totals.length; i++) {
        int which = i;
        totals[i] = sum(part -> part.values[which]);
      }
      value = scheme.value(totals);
      // The errors of Gauss rules are not random, so those of different parts may not cancel.
      spread =
          scheme instanceof GaussScheme ? sum(this::spread) : scheme.error(totals, magnitude());
    }
    rounds.add(new Estimate(domain.toString(), value, error(), samples(), meets(magnitude())));
  }

  private double spread(Part part) {
    return scheme.error(part.values, part.magnitude);
  }

  double magnitude() {
    return sum(part -> part.magnitude);
  }

  long samples() {
    return parts.stream().mapToLong(part -> part.samples).sum();
  }

  private double rounding() {
    return sum(this::rounding);
  }

  private double rounding(Part part) {
    return part.magnitude == 0
        ? 0
        : (ROUNDING_ULPS + domain.dimension()) * Math.ulp(part.magnitude);
  }

  private double unseen() {
    return sum(Part::unseen);
  }

  private double error() {
    return spread + unseen() + rounding() + uncertainty;
  }

  /** Whether code that no search can look into was zero at every point, as off a narrow peak. */
  private boolean isBlind() {
    return magnitude() == 0 && parts.stream().anyMatch(part -> part.program.callsUserCode());
  }

  private boolean meets(double scale) {
    boolean judged = samplesAt(level) == 0 || parts.get(0).values.length >= scheme.minRounds();
    return judged && error() <= tolerance * scale && !(isBlind() && scale == 0);
  }

  /** Whether the error bar is sound enough to be evidence that the two sides differ. */
  boolean isTrusted(double scale) {
    boolean enough =
        scheme instanceof GaussScheme || samples() >= MIN_TRUSTED_SAMPLES || spread <= rounding();
    return enough
        && !isBlind()
        && unseen() <= Math.max(spread, tolerance * scale)
        && spread <= Math.max(MAX_TRUSTED_ERROR * magnitude(), tolerance * scale);
  }

  double progress(double scale) {
    if (settings.samples > 0) {
      return Math.min(1, (double) samples() / (double) settings.samples);
    }
    double first = rounds.get(0).error();
    double gained = Math.log(first / error()) / Math.log(first / (tolerance * scale));
    double spent = (double) samples() / (double) cap;
    return meets(scale) ? 1 : Math.min(1, gained > spent ? gained : spent);
  }

  Estimate estimate(double scale) {
    boolean converged = meets(scale);
    List<Estimate> contributions = new ArrayList<>();
    for (Part part : parts) {
      double error = spread(part) + part.unseen() + rounding(part);
      contributions.add(
          new Estimate(
              part.piece.name(), scheme.value(part.values), error, part.samples, converged));
    }
    List<String> warnings = new ArrayList<>(domain.warnings());
    if (!converged || !isTrusted(scale)) {
      warnings.add("on " + domain + ", " + trouble(scale));
    }
    return new Estimate(
        new Estimate(domain.toString(), value, error(), samples(), converged),
        rounds,
        contributions,
        warnings);
  }

  private String trouble(double scale) {
    String points = Limits.count((double) samples()) + " points";
    if (isBlind()) {
      return "the function was 0 at all " + points + ", which cannot rule out a narrow peak";
    }
    if (unseen() > Math.max(spread, tolerance * scale)) {
      Part part = parts.stream().max(Comparator.comparingDouble(Part::unseen)).orElseThrow();
      Peak peak = part.peaks.stream().max(Comparator.comparingDouble(part::unseen)).orElseThrow();
      return points + " have not resolved a peak, pole or jump near " + Part.show(peak.location());
    }
    if (rounding() + uncertainty > tolerance * scale) {
      return (uncertainty > rounding() ? "the numerical derivative's error" : "rounding")
          + " alone exceeds the tolerance";
    }
    return points
        + (meets(scale) ? " are too few to trust the error bar" : " did not meet the tolerance");
  }

  private double sum(ToDoubleFunction<Part> amount) {
    ExactSum sum = new ExactSum();
    parts.forEach(part -> sum.add(amount.applyAsDouble(part)));
    return sum.value();
  }
}
