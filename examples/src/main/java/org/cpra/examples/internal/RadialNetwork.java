package org.cpra.examples.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.cpra.core.ProblemFamily;
import org.cpra.core.SolverOptions;
import org.cpra.model.Expression;
import org.cpra.model.Model;
import org.cpra.model.ModelBuilder;
import org.cpra.model.Variable;

/**
 * Fits a network of Gaussian neurons, Σ h·exp(−((t − c)/w)²), to points of a curve by least squares
 * (Latorre and Gao, arXiv:1302.4141). A squared residual is not convex in the exponents, so each
 * exponential is a link. One neuron is proved; for many, the descents find the fit.
 */
public final class RadialNetwork implements ProblemFamily {
  private static final double HIGHEST = 3;

  /** For places from 0 to 1. The variables are each neuron's height, centre and width in turn. */
  public static Model model(double[] places, double[] values, int neurons) {
    ModelBuilder m = Model.builder();
    List<Function<Double, Expression>> network = new ArrayList<>();
    for (int j = 1; j <= neurons; j++) {
      Variable height = m.variable("height " + j, -HIGHEST, HIGHEST);
      Variable centre = m.variable("centre " + j, 0, 1);
      Variable width = m.variable("width " + j, 0.1 / neurons, 1.0 / neurons);
      network.add(t -> height.times(centre.minus(t).over(width).squared().negated().exp()));
    }
    List<Expression> squares = new ArrayList<>();
    for (int k = 0; k < places.length; k++) {
      double t = places[k];
      squares.add(
          Expression.sum(network.stream().map(neuron -> neuron.apply(t)).toList())
              .minus(values[k])
              .squared());
    }
    return m.minimize(Expression.sum(squares)).build();
  }

  @Override
  public String name() {
    return "radial-network";
  }

  @Override
  public Map<String, String> parameters() {
    return Map.of("neurons", "1", "points", "20", "noise", "0.05");
  }

  @Override
  public SolverOptions withDefaults(SolverOptions options) {
    return options.hasGapTolerance() ? options : options.withGapTolerance(1e-4);
  }

  /** Simulated values: those of a random network, with normal noise. */
  @Override
  public Instance create(Map<String, String> parameters, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int neurons = Integer.parseInt(parameters.get("neurons"));
    double noise = Double.parseDouble(parameters.get("noise"));
    double[] places = random.doubles(Integer.parseInt(parameters.get("points"))).toArray();
    double[] errors = Arrays.stream(places).map(t -> noise * random.nextGaussian()).toArray();
    double[] values = errors.clone();
    for (int j = 0; j < neurons; j++) {
      double height = random.nextDouble(0.5, 2) * (random.nextBoolean() ? 1 : -1);
      double centre = (j + random.nextDouble(0.2, 0.8)) / neurons;
      double width = random.nextDouble(0.2, 0.6) / neurons;
      Arrays.setAll(
          values, k -> values[k] + height * Math.exp(-Math.pow((places[k] - centre) / width, 2)));
    }
    double truth = Math.sqrt(Arrays.stream(errors).map(error -> error * error).average().orElse(0));
    return new Instance(
        model(places, values, neurons).problem(),
        result -> Map.of("rms", Math.sqrt(result.objective() / places.length), "noise_rms", truth));
  }
}
