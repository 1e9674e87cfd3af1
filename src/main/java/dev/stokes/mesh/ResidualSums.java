package dev.stokes.mesh;

import dev.stokes.engine.term.ExactSum;
import java.io.Serializable;

/**
 * The sums over some cells' residuals, which merge exactly, and the worst cell. Not thread-safe.
 */
public final class ResidualSums implements Serializable {
  private static final long serialVersionUID = 1L;

  public long cells;
  public final ExactSum net = new ExactSum();
  public final ExactSum magnitude = new ExactSum();

  /**
   * The residual that is largest in size, the least number of a cell that has it, and its center.
   */
  public double worst;

  public long worstCell = Long.MAX_VALUE;
  public double[] where = {};

  /** The most by which a residual passes its own error, and the largest such error. */
  public double excess;

  public double cellError;

  /** Adds a cell, and says whether it is the worst so far. The caller then sets its center. */
  public boolean add(long number, double residual, double error) {
    cells++;
    net.add(residual);
    magnitude.add(Math.abs(residual));
    excess = Math.max(excess, Math.abs(residual) - error);
    cellError = Math.max(cellError, error);
    return noteWorst(residual, number);
  }

  private boolean noteWorst(double residual, long number) {
    boolean worse =
        Math.abs(residual) > Math.abs(worst)
            || (Math.abs(residual) == Math.abs(worst) && number < worstCell);
    if (worse) {
      worst = residual;
      worstCell = number;
    }
    return worse;
  }

  /** Adds other sums, and returns these. */
  public ResidualSums merge(ResidualSums other) {
    cells += other.cells;
    net.add(other.net);
    magnitude.add(other.magnitude);
    excess = Math.max(excess, other.excess);
    cellError = Math.max(cellError, other.cellError);
    where = noteWorst(other.worst, other.worstCell) ? other.where : where;
    return this;
  }
}
