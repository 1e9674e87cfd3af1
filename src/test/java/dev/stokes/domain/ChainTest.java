package dev.stokes.domain;

import static dev.stokes.language.Expressions.field;
import static dev.stokes.testing.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.stokes.algebra.Term;
import dev.stokes.field.FormField;
import dev.stokes.integrate.Integrator;
import dev.stokes.integrate.Rule;
import dev.stokes.integrate.StokesCheck;
import dev.stokes.integrate.Verdict;
import dev.stokes.testing.Draws;
import dev.stokes.testing.Grids;
import dev.stokes.testing.Spark;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.spark.sql.SparkSession;

class ChainTest {
  private static final double[][] SQUARE = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};

  private static Chain random(Draws draws, int dimension) {
    return Chain.of(
        draws.matrix(9, 4),
        draws.rows(12, dimension + 1, IntStream.rangeClosed(1, 9).toArray()),
        draws.vector(12));
  }

  @Property(seed = "1", tries = 100)
  void aBoundaryHasNoBoundary(@ForAll long seed) {
    Draws draws = new Draws(seed);
    assertThat(random(draws, draws.between(2, 4)).boundary().boundary().cellCount()).isZero();
  }

  @Property(seed = "2", tries = 60)
  void stokesHoldsForPolynomialsOnAnyChain(@ForAll long seed) {
    Draws draws = new Draws(seed);
    int k = draws.between(1, 4);
    StokesCheck check =
        Integrator.local()
            .withTolerance(1e-10)
            .verify(draws.polynomial(k - 1, 4), random(draws, k));
    assertThat(check.verdict()).as("%s", check).isEqualTo(Verdict.AGREE);
  }

  @Example
  void aChainWhoseCellsCancelAgreesAtZero() {
    Chain nothing = Chain.of(SQUARE, new int[][] {{1, 2, 3}, {2, 1, 3}});
    assertThat(Integrator.local().verify(field("x dy"), nothing).verdict())
        .isEqualTo(Verdict.AGREE);
  }

  @Example
  void everyRuleFindsASignedAreaAndAMoment() {
    Chain square = Chain.of(SQUARE, new int[][] {{1, 2, 3}, {3, 4, 1}});
    for (Rule rule : Rule.values()) {
      var moment = Integrator.local().withRule(rule).integrate(field("x y^2 dy^dx"), square);
      assertThat(moment.converged()).isTrue();
      assertThat(moment.value()).isCloseTo(-1.0 / 6, within(moment.error()));
    }
    assertThat(square.warnings()).isEmpty();
  }

  @Example
  void innerFacesCancelOnSparkAndPartitioningChangesNoBit() {
    SparkSession spark = Spark.session();
    FormField form = field("sin(x) y dy^dz");
    List<Double> values = new ArrayList<>();
    for (int partitions : new int[] {1, 5}) {
      Chain cube =
          Chain.from(Grids.vertices(spark, 8), Grids.tetrahedra(spark, 8).repartition(partitions));
      assertThat(cube.boundary().cellCount()).isEqualTo(12 * 64);
      assertThat(cube.boundary().boundary().cellCount()).isZero();
      values.add(Integrator.on(spark).verify(form, cube).interior().value());
    }
    assertThat(values.get(0)).isEqualTo(values.get(1)).isCloseTo(Math.sin(1) / 2, within(1e-9));
  }

  @Example
  void cellsKeepTheirOwnVertexIds() {
    SparkSession spark = Spark.session();
    var vertices =
        spark.sql("select * from values (70, array(1, 2)), (0, array(0, 0)) as t(id, coordinates)");
    Chain edge =
        Chain.from(vertices, spark.sql("select array(70, 0) as vertices, 3 as coefficient"));
    assertThat(edge.toDataset(spark).collectAsList())
        .containsExactly(Term.of(new int[] {0, 70}, -3));
    assertThat(Integrator.local().integrate(field("dy"), edge).value())
        .isCloseTo(-6, within(1e-12));
    assertRefused(
        () -> Chain.from(vertices, spark.sql("select array(70, 5) as vertices")),
        "row 1 of the cells",
        "vertex 5");
    assertRefused(
        () -> Chain.from(vertices.union(vertices), spark.sql("select array(70, 0) as vertices")),
        "defined twice");
  }

  @Example
  void conflictsAndEmptyCellsAreCounted() {
    Chain flipped = Chain.of(SQUARE, new int[][] {{1, 2, 3}, {1, 4, 3}, {2, 2, 3}});
    assertThat(flipped.orientationConflicts()).isEqualTo(1);
    assertThat(flipped.warnings()).hasSize(2);
    assertThat(Integrator.local().integrate(field("x dy"), flipped.boundary().negate()).warnings())
        .isEqualTo(flipped.warnings());
    assertThat(Chain.of(SQUARE, new int[][] {{1, 2, 3}, {1, 3, 4}}, 2, 5).orientationConflicts())
        .isZero();
    assertRefused(() -> Chain.of(SQUARE, new int[][] {{1, 2, 9}}), "cell 1", "vertex 9");
  }
}
