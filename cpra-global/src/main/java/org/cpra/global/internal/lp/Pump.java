package org.cpra.global.internal.lp;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.global.internal.relaxation.Relaxation.Request;
import org.cpra.global.internal.relaxation.RelaxedPoint;
import org.cpra.global.internal.simplex.Simplex;
import org.cpra.linalg.sparse.Vectors;

/**
 * The feasibility pump (Fischetti, Glover and Lodi, Math. Program. 104, 2005): it rounds the
 * relaxed point, and moves to the nearest point of the relaxation, in turn. The objective fades out
 * on the way (Achterberg and Berthold, Discrete Optim. 4, 2007).
 *
 * @param point where it has ended
 */
public record Pump(RelaxedPoint point, boolean isWhole, double work) {
  private static final int STEPS = 100;
  private static final double FADING = 0.8;
  private static final double WHOLE = 1e-6;
  // When a rounding comes back, about so many of its variables are rounded the other way.
  private static final int FLIPS = 10;

  public static Pump run(
      LinearRelaxation node, Box box, Request request, double mostWork, SplittableRandom random) {
    Program program = node.program();
    int[] whole =
        IntStream.range(0, program.variables)
            .filter(i -> program.isWhole(i) && !box.isFixed(i))
            .toArray();
    NodeLp lp = node.open(box, request);
    Rounds rounds = new Rounds(node, lp, request);
    rounds.minimize(Double.POSITIVE_INFINITY);
    double[] objective = lp.cost();
    double weight = Math.sqrt(whole.length) / (Vectors.norm(objective) + 1);
    Set<Integer> seen = new HashSet<>();
    for (int step = 0; ; step++) {
      RelaxedPoint point = new RelaxedPoint(lp.rows, lp.simplex.point(), new double[0]);
      double[] x = Arrays.stream(whole).mapToDouble(point::x).toArray();
      boolean isSolved = rounds.end == Simplex.End.OPTIMAL || rounds.end == Simplex.End.UNBOUNDED;
      boolean isWhole =
          isSolved
              && Arrays.stream(x).allMatch(value -> Math.abs(value - Math.rint(value)) < WHOLE);
      if (isWhole || !isSolved || step == STEPS || lp.spent() > mostWork) {
        return new Pump(point, isWhole, lp.spent());
      }
      double[] target =
          Arrays.stream(x).map(value -> Math.floor(value + random.nextDouble(0.4, 0.6))).toArray();
      if (!seen.add(Arrays.hashCode(target))) {
        shake(target, x, random);
      }
      weight *= FADING;
      double[] cost = Vectors.scale(objective.clone(), weight);
      for (int t = 0; t < whole.length; t++) {
        int i = whole[t];
        double side =
            target[t] <= box.lower(i)
                ? 1
                : target[t] >= box.upper(i) ? -1 : Math.signum(x[t] - target[t]);
        cost[i] += side * point.frame.radius[i];
      }
      rounds.pursue(cost);
    }
  }

  /** Flips those that were farthest from whole, and now and then any other. */
  private static void shake(double[] target, double[] x, SplittableRandom random) {
    double[] doubts = new double[x.length];
    Arrays.setAll(doubts, t -> Math.abs(x[t] - target[t]) + random.nextDouble(FADING / FLIPS));
    IntStream.range(0, x.length)
        .boxed()
        .sorted(Comparator.comparingDouble(t -> -doubts[t]))
        .limit(1 + random.nextInt(2 * FLIPS))
        .forEach(t -> target[t] += x[t] > target[t] || (x[t] == target[t] && x[t] <= 0) ? 1 : -1);
  }
}
