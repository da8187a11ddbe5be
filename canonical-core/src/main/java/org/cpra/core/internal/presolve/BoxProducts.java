package org.cpra.core.internal.presolve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Quadratic;
import org.cpra.core.Start;
import org.cpra.core.internal.BuiltProblem;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.core.internal.program.StatedBounds;
import org.cpra.core.spi.PrimalDual;
import org.cpra.linalg.sparse.Vectors;

/**
 * A problem in which the bounds of each curved variable with a finite box have become (x − l)(x −
 * u) ≤ 0. That is the same constraint, but its relaxation also bounds L, and its multiplier can
 * make G definite.
 */
public final class BoxProducts implements Substitution {
  private final Program program;
  private final Box box;
  private final int[] kept;
  private final int[] boxed;
  private final CanonicalProblem problem;

  private BoxProducts(CanonicalProblem original, Program program, Box box, int[] boxed) {
    this.program = program;
    this.box = box;
    this.boxed = boxed;
    kept = IntStream.range(0, program.measures.size()).filter(k -> product(k) < 0).toArray();
    List<Quadratic> measures =
        new ArrayList<>(Arrays.stream(kept).mapToObj(original::measure).toList());
    for (int i : boxed) {
      double l = box.lower(i);
      double u = box.upper(i);
      measures.add(
          Quadratic.builder()
              .c(i, i, 2 / size(i))
              .b(i, (l + u) / size(i))
              .constant(l * u / size(i))
              .build());
    }
    int[] source =
        IntStream.range(0, measures.size()).map(k -> k < kept.length ? kept[k] : -1).toArray();
    problem =
        new BuiltProblem(
            program.variables,
            1,
            original.quadraticPart(),
            measures,
            new RescaledFunction(original.function(), source, Vectors.filled(source.length, 1), 1),
            new BuiltProblem.Declared(
                original.sigmaFloor().map(floor -> picked(floor, 0)),
                original.interior().map(inside -> picked(inside, 1))));
  }

  /** The problem's constraints must have the limit zero, as a scaled one's do. */
  public static Substitution of(CanonicalProblem problem, Box box) {
    Program program = Program.of(problem);

    int[] boxed =
        IntStream.range(0, problem.copies() == 1 ? program.measures.size() : 0)
            .mapToObj(program::measure)
            .filter(StatedBounds::limitsOneVariable)
            .mapToInt(row -> row.first(0))
            .filter(i -> program.isCurved(i) && box.isFinite(i) && !box.isFixed(i))
            .sorted()
            .distinct()
            .toArray();
    return boxed.length == 0
        ? new Identity(problem)
        : new BoxProducts(problem, program, box, boxed);
  }

  /**
   * The place among the boxed variables of the one that row k bounds; negative if there is none.
   */
  private int product(int k) {
    return StatedBounds.limitsOneVariable(program.measure(k))
        ? Arrays.binarySearch(boxed, program.measure(k).first(0))
        : -1;
  }

  private double size(int i) {
    return Math.max(
        1, Math.max(Math.abs(box.lower(i) * box.upper(i)), Math.abs(box.lower(i) + box.upper(i))));
  }

  private double[] picked(double[] sigma, double forProducts) {
    return IntStream.range(0, kept.length + boxed.length)
        .mapToDouble(k -> k < kept.length ? sigma[kept[k]] : forProducts)
        .toArray();
  }

  @Override
  public CanonicalProblem problem() {
    return problem;
  }

  @Override
  public Start apply(Start start) {
    double[] old = start.sigma();
    double[] sigma = old.length == 0 ? old : picked(old, 0);
    for (int k = 0; k < old.length; k++) {
      int p = product(k);
      if (p >= 0) {
        sigma[kept.length + p] +=
            old[k] * Math.abs(program.measure(k).value(0)) * size(boxed[p]) / box.width(boxed[p]);
      }
    }
    return Start.at(start.x(), sigma, start.lifting());
  }

  /**
   * Splits a product's multiplier between the two sides so that x stays stationary. The checker
   * adds them up again.
   */
  @Override
  public PrimalDual restore(PrimalDual point) {
    double[] sigma = new double[program.measures.size()];
    for (int k = 0; k < kept.length; k++) {
      sigma[kept[k]] = point.sigma()[k];
    }
    int[][] sides = tightestRows();
    double[] x = box.clip(point.x());
    for (int p = 0; p < boxed.length; p++) {
      int i = boxed[p];
      double toUpper = sides[p][0] < 0 ? box.width(i) : sides[p][1] < 0 ? 0 : x[i] - box.lower(i);
      for (int side = 0; side < 2; side++) {
        int k = sides[p][side];
        if (k >= 0) {
          sigma[k] =
              point.sigma()[kept.length + p]
                  / size(i)
                  * (side == 1 ? toUpper : box.width(i) - toUpper)
                  / Math.abs(program.measure(k).value(0));
        }
      }
    }
    return new PrimalDual(point.x(), sigma, point.lifting());
  }

  /** For each boxed variable, its row from below and from above, or −1. */
  private int[][] tightestRows() {
    int[][] sides = new int[boxed.length][];
    Arrays.setAll(sides, p -> new int[] {-1, -1});
    IntToDoubleFunction tightness =
        k -> program.measure(k).constant() / Math.abs(program.measure(k).value(0));
    for (int k = 0; k < program.measures.size(); k++) {
      int p = product(k);
      int side = p >= 0 && program.measure(k).value(0) > 0 ? 1 : 0;
      if (p >= 0
          && (sides[p][side] < 0
              || tightness.applyAsDouble(k) > tightness.applyAsDouble(sides[p][side]))) {
        sides[p][side] = k;
      }
    }
    return sides;
  }
}
