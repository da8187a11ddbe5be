package org.cpra.model.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.cpra.core.internal.curve.Curves;
import org.cpra.global.tree.CuttingPlanes;
import org.cpra.model.internal.CanonicalForm;
import org.cpra.model.internal.Draft;

/**
 * The Lagrange multipliers of the user's own rows at a point, with whole variables held. They are
 * the duals of the model's linearization within a small box, as in successive linear programming
 * (Fletcher and Sainz de la Maza, Math. Program. 43, 1989), so they do not depend on how the point
 * was found. They are not certified.
 */
public final class Duals {
  // The box reaches this share of each variable's size.
  private static final double REACH = 1e-4;

  // A value below this share of the largest says nothing of the usual size.
  private static final double NOISE = 1e-9;

  // A point is stationary if the box gains at most this share of what its slopes could.
  private static final double STATIONARY = 1e-2;

  private final Linearization point;

  // Each column moves by centre + radius·y, for y from −1 to 1: the variables, and then the kinks.
  private final List<double[]> columns = new ArrayList<>();
  private final IdentityHashMap<Formula, Integer> kinks = new IdentityHashMap<>();
  private final List<HalfSpace> sides = new ArrayList<>();

  /** Σ slopes·moves ≤ room, which is that multiple of a constraint. */
  private record HalfSpace(Map<Integer, Double> slopes, double room, int constraint, double sign) {}

  private Duals(Draft draft, double[] x) {
    point = new Linearization(x);
    double noise = NOISE * Arrays.stream(x).map(Math::abs).max().orElse(0);
    double[] sizes =
        Arrays.stream(x).map(Math::abs).filter(size -> size > noise).sorted().toArray();
    double usual = sizes.length == 0 ? 1 : sizes[sizes.length / 2];
    for (int i = 0; i < x.length; i++) {
      Draft.Declaration variable = draft.variables.get(i);
      double reach = variable.whole ? 0 : REACH * Math.max(Math.abs(x[i]), usual);
      double down = Math.min(reach, Math.max(0, x[i] - variable.lower));
      double up = Math.min(reach, Math.max(0, variable.upper - x[i]));
      columns.add(new double[] {(up - down) / 2, (up + down) / 2});
    }
  }

  /**
   * For each constraint, the rate at which the objective changes with its limit. Empty if the point
   * is not stationary, or has no multipliers, or if it is stopped.
   */
  public static Optional<double[]> at(Draft draft, double[] x, BooleanSupplier stop) {
    Duals state = new Duals(draft, x);
    Draft.Formulas written = draft.formulas.orElseGet(() -> Transformation.asWritten(draft));
    // Inner kinks come first, so that a deep nest of them needs no deep recursion.
    Set<Formula> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Stream.concat(written.rows().stream().map(Written::body), Stream.of(written.objective()))
        .forEach(
            formula ->
                formula.walk(
                    seen::contains,
                    node -> {
                      seen.add(node);
                      state.noteKink(node);
                    }));
    written.rows().forEach(state::add);
    double sense = draft.maximize ? -1 : 1;
    return state.solve(written.objective(), sense, draft.constraints(), stop);
  }

  private void add(Written row) {
    Map<Integer, Double> slopes = slopes(row.body());
    double value = point.value(row.body());
    boolean isEquation = row.lower() == row.upper();
    sides.add(
        new HalfSpace(
            slopes, isEquation ? 0 : Math.max(0, row.upper() - value), row.constraint(), 1));
    sides.add(
        new HalfSpace(
            slopes, isEquation ? 0 : Math.max(0, value - row.lower()), row.constraint(), -1));
  }

  private Map<Integer, Double> slopes(Formula formula) {
    Map<Integer, Double> slopes = new TreeMap<>();
    point.slopes(
        formula,
        kinks::containsKey,
        (leaf, slope) -> {
          int column =
              leaf instanceof Formula.Unknown unknown
                  ? unknown.index()
                  : Objects.requireNonNull(kinks.get(leaf));
          if (Double.isFinite(slope)) {
            slopes.merge(column, slope, Double::sum);
          } else {
            // As under a root of zero. A variable that is so steep stays where it is.
            Arrays.fill(columns.get(column), 0);
          }
        });
    return slopes;
  }

  /** An |u| that may change its sign in the box gets a column, which is at least u and −u. */
  private void noteKink(Formula node) {
    if (!(node instanceof Formula.Call call && call.is(Curves.ABS))) {
      return;
    }
    Map<Integer, Double> slopes = slopes(call.argument());
    double value = point.value(call.argument());
    double reach = reach(slopes);
    if (Math.abs(value) < reach) {
      for (int sign = -1; sign <= 1; sign += 2) {
        Map<Integer, Double> side = new TreeMap<>(slopes);
        side.put(columns.size(), (double) -sign);
        sides.add(new HalfSpace(side, Math.abs(value) - sign * value, -1, sign));
      }
      kinks.put(node, columns.size());
      columns.add(new double[] {0, 2 * reach});
    }
  }

  /** The most by which the box can change that sum. */
  private double reach(Map<Integer, Double> slopes) {
    return sum(slopes, (slope, column) -> Math.abs(slope) * (Math.abs(column[0]) + column[1]));
  }

  private double sum(Map<Integer, Double> slopes, ToDoubleBiFunction<Double, double[]> term) {
    return slopes.entrySet().stream()
        .mapToDouble(entry -> term.applyAsDouble(entry.getValue(), columns.get(entry.getKey())))
        .sum();
  }

  private Optional<double[]> solve(
      Formula objective, double sense, int constraints, BooleanSupplier stop) {
    Map<Integer, Double> gradient = slopes(objective);
    double[] cost = new double[columns.size()];
    gradient.forEach((j, slope) -> cost[j] = sense * slope * columns.get(j)[1]);
    CuttingPlanes program = new CuttingPlanes(cost, stop);
    List<HalfSpace> near = sides.stream().filter(side -> side.room < reach(side.slopes)).toList();
    for (HalfSpace side : near) {
      double scale = side.sign / reach(side.slopes);
      int[] places = side.slopes.keySet().stream().mapToInt(j -> j).toArray();
      double[] values =
          Arrays.stream(places)
              .mapToDouble(j -> scale * side.slopes.getOrDefault(j, 0.0) * columns.get(j)[1])
              .toArray();
      program.add(places, values, Math.abs(scale) * side.room - scale * atCentre(side.slopes));
    }
    program.solve(Double.POSITIVE_INFINITY);
    double[] multipliers = program.multipliers();
    double gain = -program.bound(multipliers) - sense * atCentre(gradient);
    double size = Math.abs(point.value(objective)) + CanonicalForm.NEGLIGIBLE_GAP / STATIONARY;
    if (!(gain <= STATIONARY * (reach(gradient) + REACH * size))) {
      return Optional.empty();
    }
    double[] duals = new double[constraints];
    for (int r = 0; r < multipliers.length; r++) {
      HalfSpace side = near.get(r);
      if (side.constraint >= 0) {
        duals[side.constraint] -= sense * side.sign * multipliers[r] / reach(side.slopes);
      }
    }
    return Optional.of(duals);
  }

  private double atCentre(Map<Integer, Double> slopes) {
    return sum(slopes, (slope, column) -> slope * column[0]);
  }
}
