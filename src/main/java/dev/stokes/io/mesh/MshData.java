package dev.stokes.io.mesh;

import dev.stokes.engine.term.LongIndex;
import dev.stokes.mesh.Doubles;
import dev.stokes.mesh.Ints;
import dev.stokes.mesh.Layout;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Gmsh's views on nodes, on elements and at each element's own nodes, as arrays. A node or element
 * that a view skips has NaN.
 */
final class MshData {
  private static final int MAX_COMPONENTS = 9;

  /** What a view has its values on. */
  enum Place {
    NODES,
    ELEMENTS,
    OWN_NODES
  }

  private final Values values;

  /** The views by name and time step. The partitions of a mesh each add rows to one. */
  private final Map<String, View> views = new LinkedHashMap<>();

  /** One step of a view. {@code ends} tells where the values of each tag end. */
  private record View(
      String name,
      Place place,
      int components,
      long step,
      double time,
      Ints tags,
      Ints ends,
      Doubles rows) {
    String series() {
      return name + " " + place + " " + components;
    }

    void append(View more) {
      IntStream.range(0, more.tags.size).forEach(i -> tags.add(more.tags.values[i]));
      IntStream.range(0, more.ends.size).forEach(i -> ends.add(rows.size + more.ends.values[i]));
      IntStream.range(0, more.rows.size).forEach(i -> rows.add(more.rows.values[i]));
    }
  }

  MshData(Values values) {
    this.values = values;
  }

  /** Reads a section, but for its end. */
  void read(Place place) throws IOException {
    String name = "";
    for (long i = 0, strings = header().toWhole(); i < strings; i++) {
      header().giveBack();
      String line = values.restOfLine();
      name = i == 0 ? line : name;
    }
    double time = 0;
    for (long i = 0, reals = header().toWhole(); i < reals; i++) {
      double tag = header().toReal();
      time = i == 0 && Double.isFinite(tag) ? tag + 0.0 : time;
    }
    long[] tags = new long[3];
    for (long i = 0, wholes = header().toWhole(); i < wholes; i++) {
      long tag = header().toWhole();
      if (i < tags.length) {
        tags[(int) i] = tag;
      }
    }
    if (tags[1] < 1 || tags[1] > MAX_COMPONENTS) {
      throw values.refuse("a view must have 1 to 9 components, but this has " + tags[1]);
    }
    View view =
        new View(name, place, (int) tags[1], tags[0], time, new Ints(), new Ints(), new Doubles());
    values.begin();
    for (long i = 0; i < tags[2]; i++) {
      values.before(i, tags[2], "rows of data");
      view.tags.add(values.toInt(values.whole(Primitive.INT32)));
      long nodes =
          place == Place.OWN_NODES ? values.count(Primitive.INT32, "the number of nodes") : 1;
      for (long left = nodes * view.components; left > 0; left--) {
        view.rows.add(values.real(Primitive.FLOAT64));
      }
      view.ends.add(view.rows.size);
    }
    View earlier = views.putIfAbsent(view.series() + " " + view.step, view);
    if (earlier != null) {
      earlier.append(view);
    }
  }

  private Words header() throws IOException {
    return values.require("the header of a view");
  }

  /**
   * Adds the views at a time. With none, it adds every step, each under a name of its own.
   *
   * @param types gives the type of the element at a place in the file
   */
  Times addTo(MeshBuilder mesh, OptionalDouble wanted, IntFunction<MshType> types) {
    Map<String, List<View>> series =
        views.values().stream()
            .collect(Collectors.groupingBy(View::series, LinkedHashMap::new, Collectors.toList()));
    List<List<View>> changing = series.values().stream().filter(steps -> steps.size() > 1).toList();
    boolean timed =
        changing.stream()
            .allMatch(steps -> steps.stream().map(View::time).distinct().count() == steps.size());
    ToDoubleFunction<View> when = view -> timed ? view.time : (double) view.step;
    List<View> dated =
        changing.isEmpty()
            ? List.copyOf(views.values())
            : changing.stream().flatMap(List::stream).toList();
    List<Double> all = dated.stream().map(when::applyAsDouble).toList();
    // A whole number that is no time is the number of a step.
    OptionalDouble time =
        wanted.isEmpty() || all.stream().anyMatch(one -> Times.isSame(one, wanted.getAsDouble()))
            ? wanted
            : OptionalDouble.of(
                dated.stream()
                    .filter(view -> (double) view.step == wanted.getAsDouble())
                    .mapToDouble(when)
                    .findFirst()
                    .orElse(wanted.getAsDouble()));
    Times times = Times.choose(values.name, all, time);
    for (List<View> steps : changing) {
      String name = Layout.nameOf(steps.get(0).name);
      if (wanted.isEmpty()) {
        mesh.warnings.add(
            "%s: the %s steps of a view are the arrays %s, %s_2 and so on; choose one with --time"
                .formatted(values.name, steps.size(), name, name));
      } else if (steps.stream()
          .noneMatch(view -> when.applyAsDouble(view) == times.chosen().orElseThrow())) {
        mesh.warnings.add(
            values.name + ": the view '" + name + "' has no step at this time, so it is skipped");
      }
    }
    List<View> chosen =
        views.values().stream()
            .filter(
                view ->
                    wanted.isEmpty()
                        || series.getOrDefault(view.series(), List.of()).size() == 1
                        || when.applyAsDouble(view) == times.chosen().orElseThrow())
            .toList();
    IntUnaryOperator elements =
        chosen.stream().allMatch(view -> view.place == Place.NODES) ? tag -> -1 : elements(mesh);
    IntUnaryOperator vertices = mesh.rows()::find;
    for (View view : chosen) {
      if (view.place == Place.OWN_NODES) {
        addOwn(mesh, view, elements, types);
      } else {
        add(mesh, view, view.place == Place.NODES ? vertices : elements);
      }
    }
    return wanted.isEmpty() && !changing.isEmpty()
        ? new Times(times.all(), OptionalDouble.empty())
        : times;
  }

  /** Gives the place in the file of the element with a tag, or −1. */
  private static IntUnaryOperator elements(MeshBuilder mesh) {
    LongIndex tags = new LongIndex(0);
    Ints places = new Ints();
    for (int i = 0; i < mesh.tags.size; i++) {
      if (tags.add(mesh.tags.values[i]) == places.size) {
        places.add(i);
      }
    }
    return tag -> tags.find(tag) < 0 ? -1 : places.values[tags.find(tag)];
  }

  private void add(MeshBuilder mesh, View view, IntUnaryOperator rows) {
    Doubles array = new Doubles();
    int length =
        values.toInt(
            (long) view.components
                * (view.place == Place.NODES ? mesh.vertexCount() : mesh.cellCount()));
    array.reserve(length);
    array.size = length;
    Arrays.fill(array.values, Double.NaN);
    for (int i = 0; i < view.tags.size; i++) {
      int row = rows.applyAsInt(view.tags.values[i]);
      if (row >= 0) {
        System.arraycopy(
            view.rows.values,
            i * view.components,
            array.values,
            row * view.components,
            view.components);
      }
    }
    mesh.arrays.add(view.name, view.place == Place.ELEMENTS, view.components, array);
  }

  private void addOwn(
      MeshBuilder mesh, View view, IntUnaryOperator elements, IntFunction<MshType> types) {
    int[] starts = new int[mesh.cellCount()];
    Arrays.fill(starts, -1);
    for (int i = 0, start = 0; i < view.tags.size; start = view.ends.values[i++]) {
      int place = elements.applyAsInt(view.tags.values[i]);
      if (place >= 0
          && view.ends.values[i] - start != types.apply(place).nodes() * view.components) {
        mesh.warnings.add(
            "%s: the view '%s' is skipped, since its values in element %s are not at that element's %s nodes"
                .formatted(
                    values.name,
                    Layout.nameOf(view.name),
                    view.tags.values[i],
                    types.apply(place).nodes()));
        return;
      }
      if (place >= 0) {
        starts[place] = start;
      }
    }
    mesh.arrays.add(
        view.name,
        view.components,
        (place, node, component) -> {
          int[] order = types.apply(place).places();
          return starts[place] < 0
              ? Double.NaN
              : view.rows
                  .values[
                  starts[place]
                      + (order.length == 0 ? node : order[node]) * view.components
                      + component];
        });
  }
}
