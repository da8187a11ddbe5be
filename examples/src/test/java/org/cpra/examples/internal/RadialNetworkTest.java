package org.cpra.examples.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.cpra.core.ProblemFamily;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.model.Solution;
import org.junit.jupiter.api.Test;

class RadialNetworkTest {
  private final RadialNetwork family = new RadialNetwork();

  @Test
  void oneNeuronIsProved() {
    double[] places = IntStream.range(0, 12).mapToDouble(k -> k / 11.0).toArray();
    double[] values =
        Arrays.stream(places)
            .map(t -> -1.5 * Math.exp(-Math.pow((t - 0.7) / 0.2, 2)) + 0.05 * Math.sin(40 * t))
            .toArray();
    Solution fit = RadialNetwork.model(places, values, 1).solve();
    assertThat(fit.isOptimal()).isTrue();
    assertThat(fit.values().get("centre 1")).isCloseTo(0.7, within(0.01));
    assertThat(fit.objective())
        .isLessThan(Arrays.stream(places).map(t -> Math.pow(0.05 * Math.sin(40 * t), 2)).sum());
  }

  @Test
  void severalNeuronsAreFittedToTheNoise() {
    ProblemFamily.Instance instance =
        family.create(Map.of("neurons", "3", "points", "60", "noise", "0.05"), 1);
    Result result =
        Solver.named("global")
            .solve(
                instance.problem(),
                family.withDefaults(SolverOptions.defaults()).withIterationLimit(100));
    Map<String, Double> metrics = instance.metrics().apply(result);
    assertThat(metrics.get("rms")).isLessThan(metrics.get("noise_rms"));
  }
}
