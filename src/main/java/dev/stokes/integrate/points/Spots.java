package dev.stokes.integrate.points;

import dev.stokes.engine.term.Hashes;
import dev.stokes.integrate.run.BoxIntegrand;
import dev.stokes.integrate.run.Integrand;
import dev.stokes.integrate.run.MeshIntegrand;
import dev.stokes.integrate.run.Points;
import dev.stokes.integrate.run.Region;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Some of the points of a fixed rule, in the user's space, for a report to draw. */
public final class Spots {
  /** Gives points of the unit cube for one integrand. */
  public interface Picker {
    List<double[]> pick(int integrand, int count);
  }

  private Spots() {}

  public static Supplier<List<double[]>> of(List<Integrand> integrands, int count, Picker picker) {
    List<double[]> spots = new ArrayList<>();
    int each = Math.max(1, count / Math.max(1, integrands.size()));
    for (int i = 0; i < Math.min(count, integrands.size()); i++) {
      if (integrands.get(i) instanceof MeshIntegrand mesh) {
        mesh.spots(each).stream().map(mesh::locate).forEach(spots::add);
        continue;
      }
      BoxIntegrand box = (BoxIntegrand) integrands.get(i);
      Region region = box.region();
      int[] free = region.free();
      for (double[] unit : picker.pick(i, each)) {
        double[] inputs = region.lower().clone();
        for (int axis = 0; axis < free.length; axis++) {
          inputs[free[axis]] += region.width(free[axis]) * unit[axis];
        }
        spots.add(box.spot(inputs, spots.size()));
      }
    }
    return () -> spots;
  }

  /** Some of the first points of a sequence: the very first, or any if {@code among} is more. */
  public static List<double[]> pick(Points points, int axes, int count, long among) {
    List<double[]> picked = new ArrayList<>();
    double[] coordinate = new double[1];
    for (int i = 0; i < count; i++) {
      long number = among > count ? Math.floorMod(Hashes.mix(i), among) : i;
      double[] point = new double[axes];
      for (int axis = 0; axis < axes; axis++) {
        points.fill(axis, number, 1, 0, 1, coordinate);
        point[axis] = coordinate[0];
      }
      picked.add(point);
    }
    return picked;
  }
}
