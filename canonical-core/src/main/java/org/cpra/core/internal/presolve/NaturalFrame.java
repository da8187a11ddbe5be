package org.cpra.core.internal.presolve;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.internal.Derivatives;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.core.internal.program.StatedBounds;
import org.cpra.core.spi.SolveContext;
import org.cpra.linalg.SparseMatrix;
import org.cpra.linalg.sparse.Lsqr;
import org.cpra.linalg.sparse.Vectors;

/**
 * A centre and a length for each variable, in which a problem's features lie at about unit
 * distance. The centre is the point nearest, by least squares, to the vertices of the curved rows
 * and the planes of the flat ones. It is a heuristic, and takes a few tens of passes over the
 * coefficients.
 */
record NaturalFrame(double[] centre, double[] lengths) {
  // Each round moves the centre under the weights that the last one's lengths give.
  private static final int ROUNDS = 4;

  // A new centre must shrink the product of the lengths by this factor, or the old one stays.
  private static final double WORTHWHILE = 8;

  // A box is taken as the frame unless it is this many times wider than the problem's features.
  private static final double FAR_BOUNDS = 1e3;

  // A fitted centre is known to this share of the distances that it came from.
  private static final double BLUR = 1e-12;

  // The least squares are solved to rounding level where that is cheap, so that zeros stay zeros.
  private static final double LSQR_TOLERANCE = 1e-15;
  private static final int LSQR_STEPS = 200;

  /** With the length zero where the problem states no usual range. */
  static NaturalFrame declared(CanonicalProblem problem) {
    NaturalFrame frame =
        new NaturalFrame(new double[problem.variables()], new double[problem.variables()]);
    for (int i = 0; i < frame.centre.length; i++) {
      double[] range = problem.usualRange(i).orElseGet(() -> new double[2]);
      frame.lengths[i] = (range[1] - range[0]) / 2;
      frame.centre[i] = range[0] + frame.lengths[i];
    }
    return frame;
  }

  static NaturalFrame plain(Box box) {
    double[] lengths = new double[box.size()];
    Arrays.setAll(
        lengths, i -> box.width(i) > 0 && box.width(i) < FAR_BOUNDS ? box.width(i) / 2 : 1);
    return new NaturalFrame(box.clip(new double[lengths.length]), lengths);
  }

  static NaturalFrame of(
      Program program, Penalties penalties, NaturalFrame declared, SolveContext context) {
    Box box = program.box();
    double[] origin = box.clip(new double[program.variables]);
    NaturalFrame best =
        declared.around(
            program,
            penalties,
            origin,
            Arrays.stream(origin).map(value -> BLUR * Math.abs(value)).toArray(),
            false);
    NaturalFrame last = best;
    double[] blur = new double[origin.length];
    for (int round = 0; round < ROUNDS && !context.shouldStop(); round++) {
      double[] centre = box.clip(last.fit(program, penalties, false, context));
      centre =
          box.clip(new NaturalFrame(centre, last.lengths).fit(program, penalties, true, context));
      if (Arrays.equals(centre, last.centre) || !Double.isFinite(Vectors.maxAbs(centre))) {
        break;
      }
      for (int i = 0; i < blur.length; i++) {
        blur[i] = Math.max(blur[i], BLUR * (last.lengths[i] + Math.abs(centre[i])));
        centre[i] = Math.abs(centre[i]) < blur[i] ? 0 : centre[i];
      }
      last = declared.around(program, penalties, centre, blur, true);
      best = last.logVolume() + Math.log(WORTHWHILE) < best.logVolume() ? last : best;
    }
    return best;
  }

  /**
   * The lengths around a point. A variable in a tight box is centred in that instead, and one that
   * has a length in this frame keeps its place here.
   */
  private NaturalFrame around(
      Program program, Penalties penalties, double[] point, double[] blur, boolean fitted) {
    Box box = program.box();
    double[] known = this.lengths.clone();
    double[] centre =
        IntStream.range(0, point.length)
            .mapToDouble(i -> known[i] > 0 ? this.centre[i] : point[i])
            .toArray();
    double[] free =
        Lengths.around(new Derivatives(program, centre), blur, fitted, penalties, known);
    for (int i = 0; i < centre.length; i++) {
      if (known[i] == 0
          && box.isFinite(i)
          && !box.isFixed(i)
          && (free[i] == 0 || box.width(i) < FAR_BOUNDS * free[i])) {
        known[i] = box.width(i) / 2;
        centre[i] = box.lower(i) + known[i];
      }
    }
    double[] lengths =
        Vectors.maxAbs(known) == 0
            ? free
            : Lengths.around(new Derivatives(program, centre), blur, fitted, penalties, known);
    for (int i = 0; i < centre.length; i++) {
      double toBound = Math.min(centre[i] - box.lower(i), box.upper(i) - centre[i]);
      lengths[i] =
          lengths[i] > 0 ? lengths[i] : toBound > 0 && Double.isFinite(toBound) ? toBound : 1;
    }
    return new NaturalFrame(centre, lengths);
  }

  private double logVolume() {
    return Arrays.stream(lengths).map(Math::log).sum();
  }

  /** The size of row k within this frame. */
  double rowSize(Derivatives at, Penalties penalties, int k) {
    return at.reach(k, lengths)
        + (k < at.program.measures.size()
            ? Math.abs(at.values.value(k) - penalties.targets()[k])
            : 0);
  }

  /**
   * One least-squares step: of all variables toward the vertices and planes, or of the purely
   * linear ones toward all rows' limits.
   */
  private double[] fit(
      Program program, Penalties penalties, boolean linearOnly, SolveContext context) {
    Derivatives at = new Derivatives(program, centre);

    int slots = at.slope.length;
    SparseMatrix.Builder matrix =
        SparseMatrix.builder(slots + program.measures.size(), centre.length);
    double[] right = new double[slots + program.measures.size()];
    for (int k = 0; k <= program.measures.size(); k++) {
      double weight = 1 / rowSize(at, penalties, k);
      if (!Double.isFinite(weight) || StatedBounds.limitsOneVariable(program.measure(k))) {
        continue;
      }
      for (Derivatives.Curvature c : at.curvatures(k)) {
        if (!linearOnly) {
          double entry = weight * c.value() * lengths[c.i()] * lengths[c.j()];
          matrix.add(c.s(), c.j(), entry).add(c.t(), c.i(), c.i() == c.j() ? 0 : entry);
          right[c.s()] = -weight * lengths[c.i()] * at.slope[c.s()];
          right[c.t()] = -weight * lengths[c.j()] * at.slope[c.t()];
        }
      }
      boolean byValue =
          k < program.measures.size() && (linearOnly || program.measure(k).isLinear());
      for (int s = at.start[k]; byValue && s < at.start[k + 1]; s++) {
        if (!linearOnly || !program.isCurved(at.variable[s])) {
          matrix.add(slots + k, at.variable[s], weight * at.slope[s] * lengths[at.variable[s]]);
          right[slots + k] = weight * (penalties.targets()[k] - at.values.value(k));
        }
      }
    }
    double[] step =
        Lsqr.solve(
            context.backend(0).operator(matrix.build()),
            centre.length,
            right,
            LSQR_TOLERANCE,
            LSQR_STEPS,
            context::shouldStop);
    Arrays.setAll(step, i -> centre[i] + lengths[i] * step[i]);
    return step;
  }
}
