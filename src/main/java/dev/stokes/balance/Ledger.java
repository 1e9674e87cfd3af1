package dev.stokes.balance;

import dev.stokes.engine.term.ExactSum;
import dev.stokes.mesh.FaceMesh;
import dev.stokes.mesh.ResidualSums;
import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The sums over some cells and faces. Ledgers merge exactly, so no split of a mesh changes a bit.
 * Not thread-safe.
 */
final class Ledger implements Serializable {
  private static final long serialVersionUID = 1L;

  final ResidualSums residuals = new ResidualSums();
  final ExactSum measure = new ExactSum();

  final ExactSum source = new ExactSum();
  final ExactSum storage = new ExactSum();

  /** What flows in through the boundary, and what the positive sources make. */
  final ExactSum supply = new ExactSum();

  /** What rounding and quadrature may have done to the net. */
  final ExactSum netError = new ExactSum();

  /** The largest flow through one cell. */
  double through;

  /** By the number of a patch, or −1 for the rest of the boundary: its area and its flow. */
  final TreeMap<Integer, ExactSum[]> patches = new TreeMap<>();

  final LinkedHashSet<String> warnings = new LinkedHashSet<>();

  /** For each run of faces between two ranks, what one of them has. */
  final TreeMap<String, Seam> seams = new TreeMap<>();

  /** The two sides of each periodic or sliding interface, by the number of the first. */
  final TreeMap<Integer, FaceMesh.Boundary[]> interfaces = new TreeMap<>();

  /** The faces that a rank shares with another, their net flow, and the error of that. */
  record Seam(String rank, FaceMesh.Boundary run, double flow, double error)
      implements Serializable {}

  /** Adds a cell, and says whether it is the worst so far. */
  boolean addCell(long number, double residual, double flow, double error) {
    through = Math.max(through, flow);
    return residuals.add(number, residual, error);
  }

  /** Adds what a cell makes and what it stores, with the error of the two. */
  void addContent(double made, double stored, double error) {
    source.add(made);
    storage.add(stored);
    supply.add(Math.max(0, made));
    netError.add(error);
  }

  /** Adds a face of the boundary with its outflow. */
  void addFace(int patch, double area, double flow, double error) {
    ExactSum[] sums = patch(patch);
    sums[0].add(area);
    sums[1].add(flow);
    supply.add(Math.max(0, -flow));
    netError.add(error);
  }

  ExactSum[] patch(int patch) {
    return patches.computeIfAbsent(patch, key -> new ExactSum[] {new ExactSum(), new ExactSum()});
  }

  /** Adds another ledger, and returns this one. */
  Ledger merge(Ledger other) {
    residuals.merge(other.residuals);
    measure.add(other.measure);

    source.add(other.source);
    storage.add(other.storage);
    supply.add(other.supply);
    netError.add(other.netError);
    through = Math.max(through, other.through);

    other.patches.forEach(
        (number, sums) -> IntStream.range(0, 2).forEach(i -> patch(number)[i].add(sums[i])));
    warnings.addAll(other.warnings);
    seams.putAll(other.seams);
    interfaces.putAll(other.interfaces);
    return this;
  }
}
