package dev.stokes.algebra;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stokes.testing.Spark;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BlockManager;
import org.junit.jupiter.api.Test;
import scala.Function1;
import scala.collection.Seq;

class LongUseTest {
  private static final int MAX_WAITS = 100;

  private final SparkSession spark = Spark.session();

  @Test
  void aLongLoopGrowsNeitherPlanNorCacheNorBroadcasts() throws Exception {
    var settings = spark.conf().getAll();
    KForm start = KForm.random(20, 2, 8, 1);
    KForm form = start.distribute(spark);
    int longestLineage = 0;
    for (int round = 0; round < 50; round++) {
      form =
          form.wedge(KForm.dx(9))
              .contract(new double[] {0, 0, 0, 0, 0, 0, 0, 0, 1})
              .plus(start)
              .times(1);
      longestLineage =
          Math.max(
              longestLineage, (int) form.toDataset(spark).rdd().toDebugString().lines().count());
    }
    assertThat(form).isEqualTo(start.times(51));
    assertThat(longestLineage).isLessThan(200);

    // Spark's cleaner works in the background, on what a collection has found to be unused.
    for (int wait = 0; wait < MAX_WAITS && (cached() > 15 || broadcasts() > 40); wait++) {
      System.gc();
      Thread.sleep(200);
    }
    assertThat(cached()).isLessThanOrEqualTo(15);
    assertThat(broadcasts()).isLessThanOrEqualTo(40);
    assertThat(form.norm()).isEqualTo(start.times(51).norm());
    assertThat(spark.conf().getAll()).isEqualTo(settings);
  }

  private int cached() {
    return spark.sparkContext().getPersistentRDDs().size();
  }

  /** By reflection, because the method's return type differs between Scala 2.12 and 2.13. */
  private int broadcasts() throws ReflectiveOperationException {
    Function1<BlockId, Object> whole =
        block -> block.isBroadcast() && !block.name().contains("piece");
    Object blocks =
        BlockManager.class
            .getMethod("getMatchingBlockIds", Function1.class)
            .invoke(spark.sparkContext().env().blockManager(), whole);
    return ((Seq<?>) blocks).size();
  }

  @Test
  void threadsCanShareAPendingResult() {
    KForm a = KForm.random(40, 2, 12, 1);
    KForm shared = a.distribute(spark).wedge(a);
    List<KForm> results =
        IntStream.range(1, 7)
            .parallel()
            .mapToObj(i -> shared.times(i).plus(shared).collect())
            .toList();
    assertThat(results)
        .isEqualTo(IntStream.range(1, 7).mapToObj(i -> a.wedge(a).times(i + 1)).toList());
  }
}
