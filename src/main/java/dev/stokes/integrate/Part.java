package dev.stokes.integrate;

import dev.stokes.StokesException;
import dev.stokes.domain.Cells;
import dev.stokes.domain.Piece;
import dev.stokes.domain.Ranges;
import dev.stokes.engine.Numbers;
import dev.stokes.symbolic.Program;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** One piece of an integral as it is being computed. */
final class Part {
  final Piece piece;
  final Program program;
  final List<Peak> peaks = new ArrayList<>();
  final @Nullable Mesh mesh;

  /** The values to compare: one for each replicate, or for each Gauss rule so far. */
  double[] values = {};

  /** The integral of the integrand's absolute value. */
  double magnitude;

  long samples;

  /** The last batch, which says how many points each cell has had. */
  private @Nullable Batch last;

  private Tally[] tallies = {};

  Part(Piece piece, Program program, @Nullable SparkSession spark) {
    this.piece = piece;
    this.program = program;
    mesh = piece.support() instanceof Cells cells ? new Mesh(cells, spark) : null;
  }

  long cells() {
    return mesh == null ? 1 : mesh.size();
  }

  int axes() {
    return mesh == null ? BoxSums.axes(program, (Ranges) piece.support()) : mesh.axes();
  }

  void findPeaks(double budget) {
    if (mesh == null) {
      peaks.addAll(PeakSearch.find(piece, budget));
      return;
    }
    List<Piece> suspects = mesh.suspects();
    for (Piece cell : suspects) {
      Piece placed =
          new Piece(
              cell.name(),
              cell.integrand(),
              cell.weight() * piece.weight(),
              cell.support(),
              point -> piece.locate().apply(cell.locate().apply(point)));
      peaks.addAll(PeakSearch.find(placed, budget / suspects.size()));
    }
  }

  /** Takes in the sums over a batch: more points for each replicate, or a whole new Gauss rule. */
  void add(Batch batch, Tally[] sums) {
    for (Tally tally : sums) {
      if (tally.badPoint != null) {
        throw new StokesException(
            "the integrand is not finite at the point "
                + show(piece.locate().apply(tally.badPoint)));
      }
    }
    last = batch;
    samples += (batch.to() - batch.from()) * batch.replicates() * cells();
    double factor =
        piece.weight() * (piece.support() instanceof Ranges ranges ? ranges.volume() : 1);
    if (batch.rule() == Rule.GAUSS) {
      values = Arrays.copyOf(values, values.length + 1);
      values[values.length - 1] = factor * sums[0].sum.value();
      magnitude = Math.abs(factor) * sums[0].magnitude.value();
    } else {
      for (int replicate = 0; replicate < tallies.length; replicate++) {
        sums[replicate].merge(tallies[replicate]);
      }
      tallies = sums;
      double count = (double) batch.to();
      values =
          Arrays.stream(sums).mapToDouble(tally -> factor * (tally.sum.value() / count)).toArray();
      magnitude =
          Math.abs(factor)
              * Arrays.stream(sums)
                  .mapToDouble(tally -> tally.magnitude.value() / count)
                  .average()
                  .orElse(0);
    }
    if (!Double.isFinite(magnitude)) {
      throw new StokesException("the integral is not finite: its sum overflows a double");
    }
  }

  /** What one peak could be hiding from the points so far. */
  double unseen(Peak peak) {
    if (last == null) {
      return peak.mass();
    }
    return last.rule() == Rule.GAUSS
        ? peak.unseenByGauss((double) GaussPoints.length(axes(), last.level()))
        : peak.unseenBySampling((double) last.to() * last.replicates());
  }

  double unseen() {
    return peaks.stream().mapToDouble(this::unseen).sum();
  }

  static String show(double[] point) {
    return Arrays.stream(point)
        .mapToObj(Numbers::format)
        .collect(Collectors.joining(", ", "(", ")"));
  }
}
