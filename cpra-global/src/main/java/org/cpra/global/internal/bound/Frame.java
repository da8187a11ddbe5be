package org.cpra.global.internal.bound;

import static org.cpra.core.spi.Row.NONE;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.ObjIntConsumer;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.certify.Directed;
import org.cpra.core.certify.Enclosures;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Interval;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.global.Cut;
import org.cpra.global.Fact;
import org.jspecify.annotations.Nullable;

/**
 * A node's own coordinates y, with x = centre + radius·y exactly. A finite range lies within [−1,
 * 1], a half-line starts at 0, and a fixed variable has y = 0, unless the variable has been placed
 * otherwise. Cuts are built here, by name. Not for two threads.
 */
public final class Frame {
  // Whole numbers up to here, and their neighbours, are exact.
  private static final double EXACT = 0x1p52;

  public final Program program;
  public final Box box;
  public final double[] centre;
  public final double[] radius;
  public final double[] low;
  public final double[] high;
  private @Nullable Affine[] facts = new Affine[0];

  /** The lengths are the units of variables without a finite range. It keeps a copy of the box. */
  public Frame(Program program, Box given, double[] lengths) {
    this(program, given, lengths, new BitSet(), (frame, i) -> {});
  }

  /** The same, but some variables are left to a caller's {@link #place}. */
  public Frame(
      Program program, Box given, double[] lengths, BitSet placed, ObjIntConsumer<Frame> placer) {
    this.program = program;
    box = given.copy(program.variables);
    int n = box.size();
    centre = new double[n];
    radius = new double[n];
    low = new double[n];
    high = new double[n];

    for (int i = 0; i < n; i++) {
      double lower = box.lower(i);
      double upper = box.upper(i);
      if (placed.get(i)) {
        placer.accept(this, i);
      } else if (box.isFinite(i)) {
        centre[i] = lower + (upper - lower) / 2;
        radius[i] = Math.max(Directed.addUp(upper, -centre[i]), Directed.addUp(centre[i], -lower));
        high[i] = Math.signum(radius[i]);
        low[i] = 0 - high[i];
      } else {
        centre[i] = Double.isFinite(lower) ? lower : Double.isFinite(upper) ? upper : 0;
        radius[i] =
            Math.scalb(
                1.0,
                Math.getExponent(
                    Math.max(Math.abs(centre[i]), i < lengths.length ? lengths[i] : 1)));
        low[i] = Double.isFinite(lower) ? 0 : lower;
        high[i] = Double.isFinite(upper) ? 0 : upper;
      }
    }
  }

  /**
   * Moves one variable's origin and unit, before any cut is built. An end that is farther than the
   * horizon becomes open.
   */
  public void place(int i, double origin, double unit, double horizon) {
    centre[i] = origin;
    radius[i] = unit;
    low[i] = 0 - distance(origin, box.lower(i), unit, horizon);
    high[i] = distance(box.upper(i), origin, unit, horizon);
  }

  private static double distance(double to, double from, double unit, double horizon) {
    if (to == from || to - from > horizon || Double.isInfinite(to - from)) {
      return to == from ? 0 : Double.POSITIVE_INFINITY;
    }
    return Directed.divideUp(Directed.addUp(to, -from), unit);
  }

  public double x(int i, double y) {
    return centre[i] + radius[i] * y;
  }

  /** The largest |y|. */
  public double reach(int i) {
    return i == NONE ? 1 : Math.max(-low[i], high[i]);
  }

  /** The largest |x| within a finite range; else that of the centre. */
  double size(int i) {
    return i == NONE
        ? 1
        : Math.abs(centre[i]) + (Double.isFinite(reach(i)) ? radius[i] * reach(i) : 0);
  }

  /** The least that yᵢyⱼ can be, with the given sign. */
  public double least(int i, int j, double sign) {
    if (j == NONE) {
      return sign > 0 ? low[i] : -high[i];
    }
    if (i == j) {
      return sign > 0 ? 0 : Directed.multiplyDown(-reach(i), reach(i));
    }
    return sign > 0
        ? Interval.leastProduct(low[i], high[i], low[j], high[j])
        : Interval.leastProduct(low[i], high[i], -high[j], -low[j]);
  }

  /** Whether the cut holds on this box. */
  public boolean admits(Cut cut) {
    if (cut instanceof Cut.Product product) {
      return holds(product.first()) && holds(product.second());
    }
    if (cut instanceof Cut.Triangle triangle) {
      return triangle.i() != triangle.j()
          && triangle.i() != triangle.k()
          && triangle.j() != triangle.k()
          && isBoxed(triangle.i())
          && isBoxed(triangle.j())
          && isBoxed(triangle.k());
    }
    if (cut instanceof Cut.Split split) {
      return isFree(split.variable())
          && program.isWhole(split.variable())
          && split.below() == Math.rint(split.below())
          && Math.abs(split.below()) < EXACT;
    }
    return cut instanceof Cut.Square square
        && isFree(square.variable())
        && Double.isFinite(square.at());
  }

  private boolean isFree(int i) {
    return i >= 0 && i < radius.length && radius[i] > 0;
  }

  boolean isBoxed(int i) {
    return isFree(i) && reach(i) <= 1;
  }

  private boolean holds(Fact fact) {
    int index = fact.index();
    return switch (fact.kind()) {
      case LOWER -> isFree(index) && Double.isFinite(low[index]);
      case UPPER -> isFree(index) && Double.isFinite(high[index]);
      case ROW ->
          index >= 0
              && index < program.measures.size()
              && program.measure(index).isConstraint()
              && program.measure(index).isLinear();
    };
  }

  /** Whether the cut is zero, and not only never negative, at every feasible point. */
  public boolean isEquality(Cut cut) {
    return cut instanceof Cut.Product product
        && (isEquality(product.first()) || isEquality(product.second()));
  }

  boolean isEquality(Fact fact) {
    return fact.kind() == Fact.Kind.ROW
        && holds(fact)
        && program.measure(fact.index()).role() == Role.EQUALITY;
  }

  /** Passes on the polynomial of a cut that it {@link #admits}. */
  public void expand(Cut cut, Affine.Sink sink) {
    if (cut instanceof Cut.Product product) {
      multiply(affine(product.first()), affine(product.second()), sink);
    } else if (cut instanceof Cut.Triangle t) {
      sink.add(NONE, NONE, 1, 1);
      sink.add(t.i(), t.j(), sign(t, t.i(), t.j()), 1);
      sink.add(t.i(), t.k(), sign(t, t.i(), t.k()), 1);
      sink.add(t.j(), t.k(), sign(t, t.j(), t.k()), 1);
    } else if (cut instanceof Cut.Split split) {
      multiply(
          distance(split.variable(), split.below()),
          distance(split.variable(), split.below() + 1),
          sink);
    } else if (cut instanceof Cut.Square square) {
      // Any square will do, so the rounding of its root is no error.
      Affine root = distance(square.variable(), square.at());
      root.times(root, sink);
    }
  }

  void multiply(Affine a, Affine b, Affine.Sink sink) {
    a.times(b, sink);
    a.timesError(b, sink);
    b.timesError(a, sink);
  }

  /** The sign of yᵢyⱼ in a triangle inequality. */
  public static int sign(Cut.Triangle triangle, int i, int j) {
    return i == triangle.flipped() || j == triangle.flipped() ? -1 : 1;
  }

  /** xᵢ less a number. */
  public Affine distance(int i, double from) {
    double constant = centre[i] - from;
    return new Affine(
        new int[] {i},
        new double[] {radius[i]},
        constant,
        Math.abs(Directed.sumError(centre[i], -from, constant)));
  }

  /** The function that the fact says is not negative. */
  public Affine affine(Fact fact) {
    int i = fact.index();
    int slot =
        i
            + centre.length
                * (fact.kind() == Fact.Kind.ROW ? 2 : fact.kind() == Fact.Kind.UPPER ? 1 : 0);
    facts = facts.length > 0 ? facts : new Affine[2 * centre.length + program.measures.size()];
    Affine form = facts[slot];
    if (form == null) {
      form =
          switch (fact.kind()) {
            case LOWER -> new Affine(new int[] {i}, new double[] {1}, -low[i], 0);
            case UPPER -> new Affine(new int[] {i}, new double[] {-1}, high[i], 0);
            case ROW -> slack(program.measure(i));
          };
      facts[slot] = form;
    }
    return form;
  }

  private Affine slack(Row row) {
    Enclosures sums = new Enclosures(2);
    sums.add(0, row.limit());
    sums.add(0, -row.constant());
    int[] variables = new int[row.size()];
    double[] slopes = new double[row.size()];
    int count = 0;
    for (int t = 0; t < row.size(); t++) {
      int i = row.first(t);
      sums.add(0, -row.value(t), centre[i]);
      if (radius[i] > 0) {
        sums.clear(1);
        sums.add(1, -row.value(t), radius[i]);
        sums.widen(0, Directed.multiplyUp(sums.error(1), reach(i)));
        variables[count] = i;
        slopes[count++] = sums.value(1);
      }
    }
    return new Affine(
        Arrays.copyOf(variables, count),
        Arrays.copyOf(slopes, count),
        sums.value(0),
        sums.error(0));
  }
}
