package org.cpra.global.internal.sdp;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.Cut;
import org.cpra.global.Fact;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Monomials;
import org.cpra.global.internal.bound.Multipliers;
import org.cpra.global.internal.relaxation.LinearForm;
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
  private static final double BALANCE = 0.15;
  private static final double ADAPTATION = 1.5;
  // A working unit is this many deviations of its variable. A variance counts as that much more,
  // and falls by at most that factor a round, or the units and the iterate would chase each other.

  private static final double UNIT = 3;
  private static final double LEAST_VARIANCE = 0.08;
  private static final double MEMORY = 0.7;

  final Frame frame;

  Polyhedron polyhedron;
  double work;

  private final Monomials monomials;
  private final List<Cone> cones = new ArrayList<>();
  private final LinearForm objective;
  private final double[] lightness;
  private final int[] loose;
  private final double coneWork;
  // For each cone: Y, the multiplier S, and room to work in.

  private final double[][][] primal;
  private final double[][][] dual;
  private final double[][][] sum;
  private final double[][][] scratch;
  private final double[] looseDual;
  private final double[] variances;
  private double rho;
  private double[] z;

  /**
   * Where a node's method stood, for its children. Each cone has its variables, and then Y and S.
   */
  record State(
      double[] centre,
      double[] radius,
      double[] variances,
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
        program.linearRows().stream()
            .filter(row -> row.role() == Role.EQUALITY)
            .mapToInt(Row::measure)
            .toArray();
    cliques.forEach(clique -> cones.add(new Cone(clique, frame, monomials, equalities)));
    coneWork = Cliques.cost(cones.stream().map(cone -> cone.variables).toList());
    z = new double[monomials.size()];
    double[] weights = new double[z.length];
    cones.forEach(
        cone ->
            Arrays.stream(cone.column)
                .flatMapToInt(Arrays::stream)
                .filter(m -> m != NONE)
                .forEach(m -> weights[m]++));
    loose =
        IntStream.range(0, program.variables)
            .filter(i -> weights[i] == 0 && frame.radius[i] > 0)
            .toArray();
    lightness = Arrays.stream(weights).map(weight -> 1 / Math.max(1, weight)).toArray();
    objective = new LinearForm(frame, monomials, z.length);
    objective.add(program.objective, 1);
    polyhedron = new Polyhedron(frame, monomials, state.sigma, state.cuts);
    primal = matrices();
    dual = matrices();
    sum = matrices();
    scratch = matrices();

    looseDual = new double[loose.length];
    variances = state.variances.clone();
    rho =
        state.rho > 0
            ? state.rho
            : Math.max(Vectors.norm(objective.values), Math.sqrt(Double.MIN_NORMAL))
                / program.variables;
    Coordinates toParent =
        new Coordinates(state.centre, state.radius).inverse(frame.centre, frame.radius);
    for (int c = 0; c < cones.size(); c++) {
      for (int a = 0; a < primal[c].length; a++) {
        primal[c][a][a] = 1;
      }
      if (!state.blocks.isEmpty()) {
        inherit(c, state, toParent);
      }
    }
  }

  private double[][][] matrices() {
    return cones.stream()
        .map(cone -> new double[cone.order][cone.order])
        .toArray(double[][][]::new);
  }

  /** S is carried over exactly; Y keeps its correlations, and is put inside the new box. */
  private void inherit(int c, State state, Coordinates toParent) {
    Block block = state.blocks.get(c);
    Cone cone = cones.get(c);
    double[][] form = Arrays.stream(block.dual).map(double[]::clone).toArray(double[][]::new);
    toParent.on(block.variables).form(form, 1);
    int[] place =
        Arrays.stream(cone.variables).map(i -> Arrays.binarySearch(block.variables, i)).toArray();
    double[] old = block.primal[0];
    double[] mean = Vectors.filled(cone.order, 1);
    double[] spread = new double[cone.order];
    for (int a = 1; a < cone.order; a++) {
      int i = cone.variables[a];
      double ratio = toParent.ratio()[i];
      double variance = block.primal[place[a]][place[a]] - old[place[a]] * old[place[a]];
      mean[a] = Math.max(-1, Math.min(1, (old[place[a]] - toParent.shift()[i]) / ratio));
      variances[i] = Math.min(1, state.variances[i] / (ratio * ratio));
      spread[a] =
          variance > 0 ? Math.min(1 / ratio, Math.sqrt((1 - mean[a] * mean[a]) / variance)) : 0;
    }
    for (int a = 0; a < cone.order; a++) {
      for (int b = 0; b < cone.order; b++) {
        double covariance = block.primal[place[a]][place[b]] - old[place[a]] * old[place[b]];
        primal[c][a][b] = mean[a] * mean[b] + spread[a] * spread[b] * covariance;
        dual[c][a][b] = form[place[a]][place[b]];
      }
    }
  }

  State state() {
    List<Block> blocks =
        IntStream.range(0, cones.size())
            .mapToObj(c -> new Block(cones.get(c).variables, primal[c], dual[c]))
            .toList();
    return new State(
        frame.centre,
        frame.radius,
        variances,
        blocks,
        multipliers().sigma,
        polyhedron.activeCuts(z),
        rho);
  }

  /**
   * Some steps, in coordinates that are centred on the present mean and scaled by the spread about
   * it. There the cuts at a corner of the box hardly interfere with each other.
   */
  void iterate(int steps, BooleanSupplier stop) {
    Coordinates working = centred();
    Coordinates back = working.inverse();
    Face[] faces = new Face[cones.size()];
    for (int c = 0; c < faces.length; c++) {
      int[] variables = cones.get(c).variables;
      faces[c] = cones.get(c).face(working.on(variables));
      back.on(variables).moments(primal[c]);
      working.on(variables).form(dual[c], 1 / rho);
    }
    double[] loosePrimal =
        Arrays.stream(loose).mapToDouble(i -> Math.max(-1, Math.min(1, z[i]))).toArray();
    Vectors.scale(looseDual, 1 / rho);
    Polyhedron.Projection projection =
        polyhedron.new Projection(working, objective.values, lightness, rho);
    for (int step = 0; step < steps && (step == 0 || !stop.getAsBoolean()); step++) {
      aim(loosePrimal);
      projection.apply(z);
      for (int c = 0; c < faces.length; c++) {
        project(c, faces[c]);
      }
      for (int t = 0; t < loose.length; t++) {
        double total = loosePrimal[t] - looseDual[t] + OVERSHOOT * (z[loose[t]] - loosePrimal[t]);
        loosePrimal[t] = Math.max(-1, Math.min(1, total));
        looseDual[t] = loosePrimal[t] - total;
      }
      work += coneWork + projection.work();
    }
    double wanted =
        BALANCE
            * Math.sqrt(
                (squares(dual) + Vectors.dot(looseDual, looseDual))
                    / (squares(primal) + Vectors.dot(loosePrimal, loosePrimal)));
    z = working.moments(z, monomials);
    for (int c = 0; c < faces.length; c++) {
      working.on(cones.get(c).variables).moments(primal[c]);
      back.on(cones.get(c).variables).form(dual[c], rho);
    }
    Vectors.scale(looseDual, rho);
    rho *= Double.isFinite(wanted) ? Math.max(1 / ADAPTATION, Math.min(ADAPTATION, wanted)) : 1;
  }

  /** Moves to the relaxation's optimum in one go, to a small share of that gap. */
  void solveFromInside(double gap, SolveContext context) {
    InteriorSolve solved = InteriorSolve.of(objective, polyhedron.rows, cones, loose, gap, context);
    z = solved.z();
    polyhedron.duals = solved.duals();
    System.arraycopy(solved.primal(), 0, primal, 0, primal.length);
    System.arraycopy(solved.dual(), 0, dual, 0, dual.length);
    work += solved.work();
  }

  private Coordinates centred() {
    double[] shift = new double[monomials.variables];
    double[] ratio = Vectors.filled(shift.length, 1);
    for (int c = 0; c < cones.size(); c++) {
      int[] variables = cones.get(c).variables;
      for (int a = 1; a < variables.length; a++) {
        double mean = Math.max(-1, Math.min(1, primal[c][0][a]));
        shift[variables[a]] = mean;
        variances[variables[a]] =
            Math.max(MEMORY * variances[variables[a]], Math.min(1, primal[c][a][a] - mean * mean));
        ratio[variables[a]] = UNIT * Math.sqrt(variances[variables[a]] + LEAST_VARIANCE);
      }
    }
    return new Coordinates(shift, ratio);
  }

  /** The z that the cones ask for. */
  private void aim(double[] loosePrimal) {
    Arrays.fill(z, 0);
    for (int c = 0; c < cones.size(); c++) {
      int[][] column = cones.get(c).column;
      for (int a = 1; a < column.length; a++) {
        for (int b = 0; b <= a; b++) {
          z[column[a][b]] +=
              (a == b ? 1 : 2) * (primal[c][a][b] + dual[c][a][b]) * lightness[column[a][b]];
        }
      }
    }
    for (int t = 0; t < loose.length; t++) {
      z[loose[t]] = loosePrimal[t] + looseDual[t];
    }
  }

  private void project(int c, Face face) {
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
    face.project(sum[c], primal[c], scratch[c]);
    for (int a = 0; a < cone.order; a++) {
      for (int b = 0; b < cone.order; b++) {
        dual[c][a][b] = primal[c][a][b] - sum[c][a][b];
      }
    }
  }

  private static double squares(double[][][] matrices) {
    return Arrays.stream(matrices)
        .flatMap(Arrays::stream)
        .mapToDouble(row -> Vectors.dot(row, row))
        .sum();
  }

  /** Keeps only the cuts that have a multiplier or are violated, and adds the new ones. */
  void replaceCuts(List<Cut> cuts) {
    polyhedron = new Polyhedron(frame, monomials, multipliers().sigma, polyhedron.activeCuts(z));
    polyhedron.add(cuts.stream().filter(cut -> !isImplied(cut)).toList());
    work += 40.0 * polyhedron.rows.matrix.entries();
  }

  private boolean isImplied(Cut cut) {
    return cut instanceof Cut.Square
        || (cones.size() == 1
            && cut instanceof Cut.Product product
            && product.first().kind() == Fact.Kind.ROW
            && cones.get(0).implies(product.first().index()));
  }

  /** The objective at z, which is near the relaxation's value once the method has converged. */
  double value() {
    return objective.constant
        + polyhedron.constant()
        + Vectors.dot(polyhedron.reducedCost(objective.values, true), z);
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
          left[column[a][b]] -= (a == b ? 1 : 2) * dual[c][a][b];
        }
      }
    }
    List<Cone.Decomposition> splits = new ArrayList<>();
    for (int c = 0; c < cones.size(); c++) {
      Cone cone = cones.get(c);
      double[][] part = new double[cone.order][cone.order];
      for (int a = 1; a < cone.order; a++) {
        for (int b = 0; b <= a; b++) {
          part[a][b] = dual[c][a][b] + left[cone.column[a][b]] * lightness[cone.column[a][b]];
          part[b][a] = part[a][b];
        }
      }
      part[0][0] = dual[c][0][0];
      splits.add(cone.split(part));
      value += splits.get(c).least() - dual[c][0][0];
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
