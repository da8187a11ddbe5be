package org.cpra.snl;

import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cpra.core.SolverOptions;
import org.cpra.core.spi.SolveContext;
import org.cpra.snl.internal.geometry.Geometry;
import org.cpra.snl.internal.model.NormalizedNetwork;
import org.cpra.snl.internal.search.NewtonRefinement;

/** Small networks for tests, with exact ranges between given points. */
final class Networks {
  final Map<String, double[]> points = new LinkedHashMap<>();
  private final Network.Builder builder;

  Networks(int dim) {
    builder = Network.builder(dim);
  }

  Networks anchor(String id, double... position) {
    builder.anchor(id, position);
    return point(id, position);
  }

  Networks point(String id, double... position) {
    points.put(id, position);
    return this;
  }

  /** Links the first node to each of the others. */
  Networks link(String from, String... others) {
    for (String to : others) {
      builder.range(from, to, distance(points.get(from), points.get(to)));
    }
    return this;
  }

  Networks clique(String... ids) {
    for (int i = 1; i < ids.length; i++) {
      link(ids[i], Arrays.copyOf(ids, i));
    }
    return this;
  }

  Localization locate() {
    return Localizer.auto().locate(builder.build());
  }

  static double distance(double[] a, double[] b) {
    return Math.sqrt(Geometry.squaredDistance(a, 0, b, 0, a.length));
  }

  /** The simulated readings as rows of from, to, distance and perhaps sigma. */
  static List<String[]> rows(Network network) {
    StringWriter text = new StringWriter();
    try {
      network.readings.write(text, network.ids);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new ArrayList<>(text.toString().lines().skip(1).map(line -> line.split(",")).toList());
  }

  /** The loss that refinement from the true positions reaches. */
  static double bestFit(Dataset data) {
    NormalizedNetwork normalized = data.network().normalized;
    int dim = data.network().dimension();
    double[] x = normalized.fixed.clone();
    for (int node = 0; node < normalized.ranges.free; node++) {
      System.arraycopy(
          normalized.frame.toLocal(data.truth().get(normalized.ids[node])), 0, x, node * dim, dim);
    }
    return new NewtonRefinement(
            normalized.ranges, dim, false, new SolveContext(SolverOptions.defaults()))
        .refine(x, 1e-10, 200);
  }
}
