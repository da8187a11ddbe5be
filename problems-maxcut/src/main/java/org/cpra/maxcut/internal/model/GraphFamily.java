package org.cpra.maxcut.internal.model;

import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.cpra.core.ProblemFamily;
import org.cpra.io.Input;
import org.cpra.maxcut.Graph;
import org.cpra.maxcut.GraphFiles;

/** Graphs for studies: a file if one is named, and otherwise random with unit or ±1 weights. */
public final class GraphFamily implements ProblemFamily {
  @Override
  public String name() {
    return "maxcut";
  }

  @Override
  public Map<String, String> parameters() {
    return Map.of("file", "", "vertices", "50", "density", "0.5", "negative", "0");
  }

  @Override
  public Instance create(Map<String, String> parameters, long seed) {
    UnaryOperator<String> value = name -> Objects.requireNonNull(parameters.get(name), name);
    Graph graph =
        value.apply("file").isEmpty()
            ? random(
                Integer.parseInt(value.apply("vertices")),
                Double.parseDouble(value.apply("density")),
                Double.parseDouble(value.apply("negative")),
                seed)
            : GraphFiles.readGraph(Input.of(Path.of(value.apply("file"))));
    double half = graph.totalWeight() / 2;
    return new Instance(
        graph.problem(),
        result ->
            Map.of(
                "cut",
                half - result.objective(),
                "cut_bound",
                half - result.bound().orElse(Double.NaN)));
  }

  private static Graph random(int vertices, double density, double negative, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Graph.Builder graph = Graph.builder();
    for (int i = 1; i <= vertices; i++) {
      graph.vertex(Integer.toString(i));
      for (int j = 1; j < i; j++) {
        if (random.nextDouble() < density) {
          graph.edge(
              Integer.toString(j), Integer.toString(i), random.nextDouble() < negative ? -1 : 1);
        }
      }
    }
    return graph.build();
  }
}
