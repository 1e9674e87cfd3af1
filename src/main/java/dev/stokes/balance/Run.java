package dev.stokes.balance;

import dev.stokes.StokesException;
import dev.stokes.engine.spark.Cluster;
import dev.stokes.engine.spark.Parts;
import dev.stokes.integrate.Residuals;
import dev.stokes.io.MeshFiles;
import dev.stokes.io.mesh.MeshFormats;
import dev.stokes.io.mesh.Series;
import dev.stokes.io.mesh.Times;
import dev.stokes.mesh.CellComplex;
import dev.stokes.mesh.FiniteVolumeSnapshot;
import dev.stokes.mesh.FiniteVolumes;
import dev.stokes.mesh.Orientation;
import dev.stokes.mesh.Rank;
import dev.stokes.mesh.Snapshot;
import dev.stokes.text.Numbers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One check of a file or a case, at one of its times or at all. Not thread-safe. */
final class Run {
  /** Several ranks or times with more bytes than this are worth the start of Spark. */
  private static final double MAX_DRIVER_BYTES = 1e9;

  private final Balancer.Settings settings;
  private final Law law;
  private final String path;
  private final Series series;

  /** A time that is ready to be checked, with the time before if the law has a storage. */
  private record Step(
      OptionalDouble time,
      Snapshot now,
      @Nullable Snapshot before,
      double elapsed,
      Set<String> warnings) {}

  /** The work on one rank at one time. */
  private record Unit(int step, FaceBalance balance, Rank rank, @Nullable Rank before)
      implements Serializable {}

  Run(Balancer.Settings settings, String path) {
    this.settings = settings;
    this.path = path;
    law = settings.law;
    series = MeshFiles.open(settings.files, path, settings.place != Balancer.Place.DRIVER);
  }

  Balance at(OptionalDouble time) {
    Step step = step(time);
    return step.now instanceof FiniteVolumeSnapshot
        ? onFaces(List.of(step), List.of(faceBalance(step))).get(0)
        : onCells(step);
  }

  /**
   * A run's first times may lack the flux, or what the storage needs, since the user wrote them.
   */
  List<Balance> all() {
    List<Double> times = series.times();
    List<Step> steps = new ArrayList<>();
    List<FaceBalance> laws = new ArrayList<>();
    List<Balance> found = new ArrayList<>();
    List<String> skipped = new ArrayList<>();
    for (int i = law.storage() == null ? 0 : 1; i < times.size() - 1; i++) {
      Step step = step(OptionalDouble.of(times.get(i)));
      if (!(step.now instanceof FiniteVolumeSnapshot)) {
        found.add(onCells(step));
        continue;
      }
      try {
        laws.add(faceBalance(step));
        steps.add(step);
      } catch (StokesException e) {
        if (i > 0) {
          skipped.add(
              "the time %s is skipped: %s"
                  .formatted(
                      Numbers.format(times.get(i)),
                      String.valueOf(e.getMessage()).lines().findFirst().orElse("")));
        }
      }
    }
    Step last = step(OptionalDouble.empty());
    last.warnings.addAll(skipped);
    if (!(last.now instanceof FiniteVolumeSnapshot)) {
      found.add(onCells(last));
      return List.copyOf(found);
    }
    laws.add(faceBalance(last));
    steps.add(last);
    return onFaces(steps, laws);
  }

  private Step step(OptionalDouble wanted) {
    MeshFormats.Mesh file = series.at(wanted, law.wanted());
    List<Double> times = file.times().all();
    if (file.times().chosen().isEmpty() && !times.isEmpty()) {
      return step(OptionalDouble.of(times.get(times.size() - 1)));
    }
    OptionalDouble time = file.times().chosen();
    Set<String> warnings = new LinkedHashSet<>();
    Snapshot now = prepared(file.snapshot());
    if (law.storage() == null) {
      return new Step(time, now, null, 0, warnings);
    }
    int place = time.isEmpty() ? 0 : times.indexOf(time.getAsDouble());
    if (place == 0) {
      throw new StokesException(
          path
              + ": a storage needs a stored time before this one, and the times are "
              + Times.list(times));
    }
    Series.Interval interval = series.between(times.get(place - 1), times.get(place));
    if (interval.steps() > 1) {
      warnings.add(
          "the solver took "
              + interval.steps()
              + " steps between the stored times. The storage is their mean and the flux is the last one's, so the two need not balance; store every step");
    }
    return new Step(
        time,
        now,
        prepared(series.at(OptionalDouble.of(times.get(place - 1)), law.wantedBefore()).snapshot()),
        interval.length(),
        warnings);
  }

  private Snapshot prepared(Snapshot read) {
    Snapshot placed =
        settings.place == Balancer.Place.SPARK
            ? read.on(new Cluster(settings.files.spark().get()))
            : read;
    Snapshot oriented =
        placed instanceof FiniteVolumeSnapshot
            ? placed
            : placed.oriented(settings.welded || Orientation.isApart(placed.cells()));
    return settings.region == null ? oriented : oriented.region(settings.region);
  }

  private static List<String> names(Snapshot snapshot) {
    return snapshot.patches().stream().map(names -> names.get(0)).toList();
  }

  /** It keeps no mesh, since a run may have many times. */
  private Balance onCells(Step step) {
    OptionalDouble time = step.time;
    Ledger ledger = new CellBalance(law, step.now, step.before, step.elapsed).ledger();
    ledger.warnings.addAll(step.warnings);
    return new Balance(
        time,
        ledger,
        settings.allowance,
        names(step.now),
        () -> again(time).now,
        () -> {
          Step same = again(time);
          return new CellBalance(law, same.now, same.before, same.elapsed).residuals();
        });
  }

  private synchronized Step again(OptionalDouble time) {
    return step(time);
  }

  private FaceBalance faceBalance(Step step) {
    FiniteVolumeSnapshot now = (FiniteVolumeSnapshot) step.now;
    if (step.before instanceof FiniteVolumeSnapshot before
        && ranks(before, Optional.empty()).size() != ranks(now, Optional.empty()).size()) {
      throw new StokesException(
          path
              + ": this time and the one before are decomposed differently, so their storage cannot be followed");
    }
    return StokesException.at(
        () ->
            path + (step.time.isEmpty() ? "" : ", time " + Numbers.format(step.time.getAsDouble())),
        () -> FaceBalance.of(law, now, step.before, step.elapsed, step.warnings));
  }

  private static List<Rank> ranks(@Nullable Snapshot snapshot, Optional<Cluster> cluster) {
    return snapshot instanceof FiniteVolumeSnapshot own
        ? own.source().ranks().apply(cluster)
        : List.of();
  }

  private static @Nullable Rank rank(List<Rank> ranks, int number) {
    return ranks.isEmpty() ? null : ranks.get(number);
  }

  /** Ranks that need nothing of each other are all read in one job, whatever their times. */
  private List<Balance> onFaces(List<Step> steps, List<FaceBalance> laws) {
    List<FiniteVolumeSnapshot> times =
        steps.stream().map(step -> (FiniteVolumeSnapshot) step.now).toList();
    boolean several = steps.size() > 1 || ranks(times.get(0), Optional.empty()).size() > 1;
    Optional<Cluster> cluster =
        times
            .get(0)
            .cluster(
                several ? times.stream().mapToDouble(time -> time.source().bytes()).sum() : 0,
                MAX_DRIVER_BYTES);
    List<Ledger> ledgers = Stream.generate(Ledger::new).limit(steps.size()).toList();
    List<Unit> units = new ArrayList<>();
    for (int i = 0; i < steps.size(); i++) {
      FaceBalance balance = laws.get(i);
      List<Rank> before = ranks(steps.get(i).before, cluster);
      boolean region = times.get(i).isRegion();
      if (region || balance.isCoupled()) {
        times
            .get(i)
            .onRanks(
                cluster,
                balance.layout(),
                null,
                balance.isCoupled(),
                rank -> List.of(balance.ledger(rank, rank(before, rank.rank().number()), region)))
            .fold("balance of " + path, Iterator::next)
            .forEach(ledgers.get(i)::merge);
      } else {
        for (Rank rank : ranks(times.get(i), cluster)) {
          units.add(new Unit(i, balance, rank, rank(before, rank.number())));
        }
      }
    }
    // The times of a rank follow each other, so that its mesh is seldom read again.
    units.sort(Comparator.comparingInt(unit -> unit.rank.number()));
    List<Ledger> found =
        units.isEmpty()
            ? List.of()
            : Parts.each(cluster, units).fold("balance of " + path, Run::ledger);
    IntStream.range(0, units.size())
        .forEach(i -> ledgers.get(units.get(i).step).merge(found.get(i)));
    return IntStream.range(0, steps.size())
        .mapToObj(
            i ->
                result(
                    steps.get(i),
                    laws.get(i),
                    FaceBalance.checked(ledgers.get(i), settings.allowance)))
        .toList();
  }

  private static Ledger ledger(Iterator<Unit> one) {
    Unit unit = one.next();
    return unit.balance.ledger(
        new FiniteVolumes(unit.rank, unit.balance.layout()), unit.before, false);
  }

  private Balance result(Step step, FaceBalance law, Ledger ledger) {
    if (ledger.residuals.cells == 0) {
      throw new StokesException(
          path + ": " + (settings.region == null ? "the case" : "the region") + " has no cells");
    }
    FiniteVolumeSnapshot now = (FiniteVolumeSnapshot) step.now;
    ledger.warnings.addAll(step.warnings);
    Balance balance =
        new Balance(
            step.time,
            ledger,
            settings.allowance,
            names(now),
            () -> now,
            () -> residuals(step, law));
    if (balance.isBalanced()) {
      ledger.warnings.remove(Balancer.CARRIES_MASS);
    }
    return balance;
  }

  private static Residuals residuals(Step step, FaceBalance law) {
    FiniteVolumeSnapshot now = (FiniteVolumeSnapshot) step.now;
    Optional<Cluster> cluster = now.holder();
    List<Rank> before = ranks(step.before, cluster);
    CellComplex cells =
        CellComplex.lazy(
            FaceBalance.residualLayout(),
            3,
            3 * now.source().bytes(),
            () ->
                now.onRanks(
                    cluster,
                    law.layout(),
                    null,
                    law.isCoupled(),
                    rank -> law.residuals(rank, rank(before, rank.rank().number()))));
    return new Residuals(cells, cells.cells());
  }
}
