package org.cpra.global.internal.plugins;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.spi.Row;
import org.cpra.global.Formulation;
import org.cpra.global.Heuristic;
import org.cpra.global.RelaxedNode;
import org.cpra.linalg.sparse.Vectors;

/**
 * Moves one or two whole variables of a feasible point by a unit each, for as long as that lowers
 * the objective and breaks no row. It serves problems without a term of V.
 */
public final class Exchange implements Heuristic {
  // A row may miss by this share of its limit and constant, and a gain must be this share of the
  // slopes.
  private static final double ROUNDING = 1e-12;
  private static final double MOST_WORK = 2e7;

  private final Formulation formulation;
  private final List<Shift> moves = new ArrayList<>();
  private final Map<Integer, List<Row>> rowsOf = new HashMap<>();

  // For each variable, its products in the objective with those up to it.
  private final Map<Integer, Map<Integer, Double>> productsOf = new HashMap<>();

  private record Shift(int variable, int sign) {}

  public Exchange(Formulation formulation) {
    this.formulation = formulation;
    boolean serves = formulation.isQuadratic();
    for (int i = 0; i < formulation.variables(); i++) {
      if (serves && formulation.columns().get(i).isWhole()) {
        moves.addAll(List.of(new Shift(i, 1), new Shift(i, -1)));
        rowsOf.put(i, new ArrayList<>());
      }
    }
    Row cost = formulation.objective();
    for (int t = 0; t < cost.size(); t++) {
      if (rowsOf.containsKey(cost.second(t))) {
        productsOf
            .computeIfAbsent(cost.second(t), j -> new HashMap<>())
            .merge(cost.first(t), cost.value(t), Double::sum);
      }
    }
    for (Row row : formulation.rows()) {
      Arrays.stream(row.variables())
          .mapToObj(rowsOf::get)
          .filter(Objects::nonNull)
          .forEach(rows -> rows.add(row));
    }
  }

  @Override
  public List<double[]> propose(RelaxedNode node, SplittableRandom random) {
    List<double[]> improved = new ArrayList<>();
    for (double[] x : moves.isEmpty() ? List.<double[]>of() : node.search().found()) {
      Walk walk = new Walk(x.clone());
      boolean moved = true;
      while (moved && walk.work < MOST_WORK) {
        moved = walk.step();
      }
      node.search().charge(walk.work);
      if (!Arrays.equals(walk.x, x)) {
        improved.add(walk.x);
      }
    }
    return improved;
  }

  private final class Walk {
    final double[] x;
    double work;

    Walk(double[] x) {
      this.x = x;
    }

    /** Takes the best move, or pair of moves, if any gains. */
    boolean step() {
      double[] slopes = slopes();
      List<Shift> free = moves.stream().filter(this::staysInBounds).toList();
      double[] alone = new double[free.size()];
      double best = -ROUNDING * Vectors.maxAbs(slopes);
      List<Shift> chosen = List.of();
      for (int s = 0; s < free.size() && work < MOST_WORK; s++) {
        Shift move = free.get(s);
        Map<Integer, Double> products = productsOf.getOrDefault(move.variable, Map.of());
        alone[s] = move.sign * slopes[move.variable] + products.getOrDefault(move.variable, 0.0);
        for (int t = 0; t <= s; t++) {
          Shift other = free.get(t);
          double product = move.sign * other.sign * products.getOrDefault(other.variable, 0.0);
          double both = other.variable == move.variable ? 0 : alone[s] + alone[t] + product;
          double change = s == t ? alone[s] : both;
          if (change < best && isAllowed(s == t ? List.of(move) : List.of(move, other))) {
            best = change;
            chosen = s == t ? List.of(move) : List.of(move, other);
          }
        }
        work += 10.0 * s;
      }
      chosen.forEach(move -> x[move.variable] += move.sign);
      return !chosen.isEmpty();
    }

    private boolean staysInBounds(Shift move) {
      Formulation.Column column = formulation.columns().get(move.variable);
      double next = x[move.variable] + move.sign;
      return next >= column.lower() && next <= column.upper();
    }

    private boolean isAllowed(List<Shift> tried) {
      tried.forEach(move -> x[move.variable] += move.sign);
      boolean allowed = true;
      for (Shift move : tried) {
        for (Row row : rowsOf.getOrDefault(move.variable, List.of())) {
          allowed = allowed && holds(row);
        }
      }
      tried.forEach(move -> x[move.variable] -= move.sign);
      return allowed;
    }

    private boolean holds(Row row) {
      work += 3.0 * row.size();
      double miss = row.role() == Role.EQUALITY ? Math.abs(row.at(x)) : row.at(x);
      return miss <= ROUNDING * (Math.abs(row.limit()) + Math.abs(row.constant()));
    }

    private double[] slopes() {
      Row row = formulation.objective();
      double[] slopes = new double[x.length];
      for (int t = 0; t < row.size(); t++) {
        slopes[row.first(t)] += row.value(t) * (row.second(t) == NONE ? 1 : x[row.second(t)]);
        if (row.second(t) != NONE) {
          slopes[row.second(t)] += row.value(t) * x[row.first(t)];
        }
      }
      work += 4.0 * row.size();
      return slopes;
    }
  }
}
