package dev.stokes.cohomology;

import dev.stokes.StokesException;
import dev.stokes.engine.term.Subsets;
import dev.stokes.text.Numbers;
import java.io.Serializable;

/**
 * Shares the basis forms among tasks by a few bits of their weights, so that no block is parted.
 * The sizes follow from the generators' weights alone, and no form is listed.
 *
 * @param sumBits the bits of a bucket's number that add over a form's factors
 * @param parityBits the bits above those, which XOR
 */
record WeightBuckets(Equations equations, Grading grading, int sumBits, int parityBits)
    implements Serializable {
  /** A bucket should have about this many forms of one degree. */
  private static final double FORMS = 1 << 15;

  private static final int MIN_BITS = 2;
  private static final int MAX_BITS = 16;

  /** The tables of half masks must fit any task. */
  private static final int MAX_GENERATORS = 44;

  /** About what a form takes in a task, and an entry of its row before any fills in. */
  private static final int FORM_BYTES = 32;

  private static final int ENTRY_BYTES = 10;

  /** Buckets for the degrees up to a given one, and at least a few if the grading allows. */
  static WeightBuckets of(Equations equations, int topDegree) {
    if (equations.n > MAX_GENERATORS) {
      throw new StokesException(
          "the algebra has %s generators that do not split off, and the limit is %s"
              .formatted(equations.n, MAX_GENERATORS));
    }
    Grading grading = new Grading(equations);
    double forms = Subsets.count(equations.n, Math.min(topDegree, equations.n / 2));
    int bits =
        Math.min(
            MAX_BITS, Math.max(MIN_BITS, (int) Math.ceil(Math.log(forms / FORMS) / Math.log(2))));
    int parityBits =
        grading.torsion == 0
            ? 0
            : Math.min(grading.rank == 0 ? bits : bits / 2, grading.rank + grading.torsion);
    return new WeightBuckets(
        equations, grading, grading.rank == 0 ? 0 : bits - parityBits, parityBits);
  }

  int count() {
    return 1 << (sumBits + parityBits);
  }

  int of(long mask) {
    return of(grading.sum(mask), grading.parity(mask));
  }

  int of(long sum, long parity) {
    return (int) ((parity & ((1 << parityBits) - 1)) << sumBits | (sum & ((1 << sumBits) - 1)));
  }

  /**
   * The bucket that a form needs to be in for its wedge with one of this weight to be in another.
   */
  int before(int bucket, long sum, long parity) {
    return of(bucket - sum, (bucket >> sumBits) ^ parity);
  }

  /** For each degree up to a given one, the number of forms in each bucket. */
  double[][] sizes(int topDegree) {
    double[][] sizes = new double[topDegree + 1][count()];
    sizes[0][0] = 1;
    for (int i = 0; i < equations.n; i++) {
      for (int degree = Math.min(topDegree, i + 1); degree > 0; degree--) {
        for (int bucket = 0; bucket < count(); bucket++) {
          sizes[degree][bucket] +=
              sizes[degree - 1][before(bucket, grading.sums[i], grading.parities[i])];
        }
      }
    }
    return sizes;
  }

  /** Refuses a bucket that has too many forms of one degree for a task with this much memory. */
  void checkFits(double forms, int degree, double taskBytes) {
    double bytes = forms * (FORM_BYTES + ENTRY_BYTES * equations.meanTerms());
    if (bytes > taskBytes || forms * equations.meanTerms() > 1 << 30) {
      throw new StokesException(
          "the largest block has up to %s forms of degree %s and needs %s MB, but a task has %s MB for it; a basis of weight vectors would give smaller blocks"
              .formatted(
                  Numbers.count(forms),
                  degree,
                  Numbers.count(Math.ceil(bytes / 1e6)),
                  Numbers.count(Math.floor(taskBytes / 1e6))));
    }
  }
}
