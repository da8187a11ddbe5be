package org.cpra.global.internal.sdp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.global.Cut;
import org.cpra.global.Fact;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Multipliers;
import org.cpra.global.internal.model.Monomials;
import org.cpra.global.internal.model.Program;
import org.cpra.global.internal.relaxation.Expression;
import org.cpra.global.internal.relaxation.RelaxedPoint;
import org.cpra.linalg.sparse.Vectors;

/**
 * The alternating direction method on one node's semidefinite relaxation, split between the cones
 * and the polyhedron (de Meijer, Sotirov, Wiegele and Zhao, Comput. Oper. Res. 151, 2023). Every
 * iterate gives a bound. A variable in no cone has its range in place of one.
 */
final class Admm {
  // Over-relaxation, which may be up to 2.
  private static final double OVERSHOOT = 1.6;
  // The penalty ρ moves toward this multiple of ‖S‖/‖Y‖, by at most that factor at a time.
  private static final double BALANCE = Double.parseDouble(System.getProperty("bal", "1"));
  private static final double ADAPTATION = 1.5;

  final Frame frame;
  final double[] z;
  Polyhedron polyhedron;
  double work;

  private final Monomials monomials;
  private final List<Cone> cones = new ArrayList<>();
  private final Expression objective;
  private final double[] lightness;
  private final int[] loose;
  private final double coneWork;
  // For each cone: Y, the multiplier S over ρ, and room to work in. The same for the loose columns.
  private final double[][][] primal;
  private final double[][][] dual;
  private final double[][][] sum;
  private final double[][][] scratch;
  private final double[] loosePrimal;
  private final double[] looseDual;
  private double rho;

  /**
   * Where a node's method stood, for its children. Each cone has its variables, and then Y and S.
   */
  record State(
      double[] centre,
      double[] radius,
      List<Block> blocks,
      double[] sigma,
      Map<Cut, Double> cuts,
      double rho) {}

  record Block(int[] variables, double[][] primal, double[][] dual) {}

  Admm(Frame frame, Monomials monomials, List<int[]> cliques, State state) {
    this.frame = frame;
    this.monomials = monomials;
    Program program = frame.program;
    int[] equalities =
        Arrays.stream(program.linearRows())
            .filter(k -> program.rows.get(k).role == CanonicalFunction.Role.EQUALITY)
            .toArray();
    cliques.forEach(clique -> cones.add(new Cone(clique, frame, monomials, equalities)));
    coneWork = Cliques.cost(cones.stream().map(cone -> cone.variables).toList());
    z = new double[monomials.size()];
    double[] weights = new double[z.length];
    cones.forEach(
        cone ->
            Arrays.stream(cone.column)
                .flatMapToInt(Arrays::stream)
                .filter(m -> m != Monomials.NONE)
                .forEach(m -> weights[m]++));
    loose =
        IntStream.range(0, program.variables)
            .filter(i -> weights[i] == 0 && frame.radius[i] > 0)
            .toArray();
    lightness = Arrays.stream(weights).map(weight -> 1 / Math.max(1, weight)).toArray();
    objective = new Expression(frame, monomials, z.length);
    objective.add(program.objective, 1);
    polyhedron = new Polyhedron(frame, monomials, lightness, state.sigma, state.cuts);
    primal = matrices();
    dual = matrices();
    sum = matrices();
    scratch = matrices();
    loosePrimal = new double[loose.length];
    looseDual = new double[loose.length];
    rho =
        state.rho > 0
            ? state.rho
            : Math.max(Vectors.norm(objective.values), Math.sqrt(Double.MIN_NORMAL))
                / program.variables;
    for (int c = 0; c < cones.size(); c++) {
      primal[c][0][0] = 1;
      if (!state.blocks.isEmpty()) {
        inherit(c, state);
      }
    }
  }

  private double[][][] matrices() {
    return cones.stream()
        .map(cone -> new double[cone.order][cone.order])
        .toArray(double[][][]::new);
  }

  /**
   * The parent's y is shift + ratio·y. S is carried over exactly; Y keeps its correlations, and is
   * put inside the new box.
   */
  private void inherit(int c, State state) {
    Block block = state.blocks.get(c);
    Cone cone = cones.get(c);
    int size = block.variables.length;
    double[] shift = new double[size];
    double[] pull = new double[size];
    Arrays.setAll(
        shift,
        a ->
            a == 0
                ? 1
                : (frame.centre[block.variables[a]] - state.centre[block.variables[a]])
                    / state.radius[block.variables[a]]);
    Arrays.setAll(pull, a -> Vectors.dot(block.dual[a], shift));
    int[] place =
        Arrays.stream(cone.variables).map(i -> Arrays.binarySearch(block.variables, i)).toArray();
    double[] ratio =
        Arrays.stream(cone.variables)
            .mapToDouble(i -> i == Monomials.NONE ? 1 : frame.radius[i] / state.radius[i])
            .toArray();
    double[] old = block.primal[0];
    double[] mean = new double[cone.order];
    double[] spread = new double[cone.order];
    for (int a = 0; a < cone.order; a++) {
      int p = place[a];
      mean[a] = a == 0 ? 1 : Math.max(-1, Math.min(1, (old[p] - shift[p]) / ratio[a]));
      double variance = block.primal[p][p] - old[p] * old[p];
      spread[a] =
          a == 0 || !(variance > 0)
              ? 0
              : Math.min(1 / ratio[a], Math.sqrt((1 - mean[a] * mean[a]) / variance));
    }
    for (int a = 0; a < cone.order; a++) {
      for (int b = 0; b < cone.order; b++) {
        primal[c][a][b] =
            mean[a] * mean[b]
                + spread[a]
                    * spread[b]
                    * (block.primal[place[a]][place[b]] - old[place[a]] * old[place[b]]);
        double entry =
            a > 0 && b > 0
                ? block.dual[place[a]][place[b]]
                : a + b > 0 ? pull[place[a + b]] : Vectors.dot(pull, shift);
        dual[c][a][b] = ratio[a] * ratio[b] * entry;
      }
    }
  }

  State state() {
    List<Block> blocks =
        IntStream.range(0, cones.size())
            .mapToObj(c -> new Block(cones.get(c).variables, primal[c], dual[c]))
            .toList();
    return new State(
        frame.centre, frame.radius, blocks, multipliers().sigma, polyhedron.activeCuts(), rho);
  }

  void iterate(int steps, BooleanSupplier stop) {
    double[] reduced = polyhedron.reducedCost(objective.values, true);
    for (int step = 0; step < steps && !stop.getAsBoolean(); step++) {
      aim(reduced);
      polyhedron.sweep(z, reduced, rho);
      for (int c = 0; c < cones.size(); c++) {
        project(c);
      }
      for (int t = 0; t < loose.length; t++) {
        double total = loosePrimal[t] - looseDual[t] + OVERSHOOT * (z[loose[t]] - loosePrimal[t]);
        loosePrimal[t] = Math.max(frame.low[loose[t]], Math.min(frame.high[loose[t]], total));
        looseDual[t] = loosePrimal[t] - total;
      }
      work +=
          coneWork
              + 6.0 * polyhedron.rows.matrix.entries()
              + 20.0 * polyhedron.rows.size()
              + 500.0 * frame.program.penalties.size();
    }
  }

  /** The z that is best for the present multipliers. */
  private void aim(double[] reduced) {
    Arrays.fill(z, 0);
    for (int c = 0; c < cones.size(); c++) {
      int[][] column = cones.get(c).column;
      for (int a = 1; a < column.length; a++) {
        for (int b = 0; b <= a; b++) {
          z[column[a][b]] += (a == b ? 1 : 2) * (primal[c][a][b] + dual[c][a][b]);
        }
      }
    }
    for (int t = 0; t < loose.length; t++) {
      z[loose[t]] = loosePrimal[t] + looseDual[t];
    }
    double inverse = 1 / rho;
    for (int m = 0; m < z.length; m++) {
      z[m] = (z[m] - reduced[m] * inverse) * lightness[m];
    }
  }

  private void project(int c) {
    Cone cone = cones.get(c);
    for (int a = 0; a < cone.order; a++) {
      for (int b = 0; b <= a; b++) {
        sum[c][a][b] =
            primal[c][a][b]
                - dual[c][a][b]
                + OVERSHOOT * ((a == 0 ? 1 : z[cone.column[a][b]]) - primal[c][a][b]);
        sum[c][b][a] = sum[c][a][b];
      }
    }
    cone.project(sum[c], primal[c], scratch[c]);
    for (int a = 0; a < cone.order; a++) {
      for (int b = 0; b < cone.order; b++) {
        dual[c][a][b] = primal[c][a][b] - sum[c][a][b];
      }
    }
  }

  /** Moves ρ so that Y and S/ρ are of like size. */
  void balance() {
    double wanted =
        BALANCE
            * Math.sqrt(
                (squares(dual) + Vectors.dot(looseDual, looseDual))
                    / (squares(primal) + Vectors.dot(loosePrimal, loosePrimal)));
    double factor =
        Double.isFinite(wanted) ? Math.max(1 / ADAPTATION, Math.min(ADAPTATION, wanted)) : 1;
    rho *= factor;
    Arrays.stream(dual).flatMap(Arrays::stream).forEach(row -> Vectors.scale(row, 1 / factor));
    Vectors.scale(looseDual, 1 / factor);
  }

  private static double squares(double[][][] matrices) {
    return Arrays.stream(matrices)
        .flatMap(Arrays::stream)
        .mapToDouble(row -> Vectors.dot(row, row))
        .sum();
  }

  /** Keeps only the cuts that have a multiplier, and adds the new ones. */
  void replaceCuts(List<Cut> cuts) {
    polyhedron =
        new Polyhedron(frame, monomials, lightness, multipliers().sigma, polyhedron.activeCuts());
    polyhedron.add(cuts.stream().filter(cut -> !isImplied(cut)).toList());
    work += 40.0 * polyhedron.rows.matrix.entries();
  }

  private boolean isImplied(Cut cut) {
    return cones.size() == 1
        && cut instanceof Cut.Product product
        && product.first().kind() == Fact.Kind.ROW
        && cones.get(0).implies(product.first().index());
  }

  RelaxedPoint point() {
    return new RelaxedPoint(polyhedron.rows, z, polyhedron.reducedCost(objective.values, false));
  }

  private Multipliers multipliers() {
    return polyhedron.rows.multipliers(polyhedron.duals, 1, true);
  }

  /** A bound that is not yet checked, and the way to its multipliers. */
  record Estimate(double value, Supplier<Multipliers> multipliers) {}

  /**
   * Shares out what the multipliers leave of the cost among the cones, and bounds each on its own.
   */
  Estimate estimate() {
    double[] left = polyhedron.reducedCost(objective.values, true);
    double value = objective.constant + polyhedron.constant();
    for (int i : loose) {
      value -= Math.abs(left[i]);
    }
    for (int c = 0; c < cones.size(); c++) {
      int[][] column = cones.get(c).column;
      for (int a = 1; a < column.length; a++) {
        for (int b = 0; b <= a; b++) {
          left[column[a][b]] -= (a == b ? 1 : 2) * rho * dual[c][a][b];
        }
      }
    }
    List<Cone.Split> splits = new ArrayList<>();
    for (int c = 0; c < cones.size(); c++) {
      Cone cone = cones.get(c);
      double[][] part = new double[cone.order][cone.order];
      for (int a = 1; a < cone.order; a++) {
        for (int b = 0; b <= a; b++) {
          part[a][b] = rho * dual[c][a][b] + left[cone.column[a][b]] * lightness[cone.column[a][b]];
          part[b][a] = part[a][b];
        }
      }
      splits.add(cone.split(part));
      value += splits.get(c).least();
    }
    work += 2 * coneWork;
    Multipliers multipliers = multipliers();
    return new Estimate(
        Double.isNaN(value) ? Double.NEGATIVE_INFINITY : value,
        () -> {
          IntStream.range(0, cones.size())
              .forEach(c -> cones.get(c).credit(splits.get(c), multipliers));
          return multipliers;
        });
  }
}
