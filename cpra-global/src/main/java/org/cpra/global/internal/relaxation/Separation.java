package org.cpra.global.internal.relaxation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalFunction;
import org.cpra.global.Cut;
import org.cpra.global.Fact;
import org.cpra.global.Separator;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.model.Monomials;
import org.cpra.global.internal.model.Program;
import org.cpra.linalg.sparse.Vectors;

/**
 * Finds the cuts that a relaxed point violates, among those whose products all have columns.
 * Threads may share it.
 */
public final class Separation {
  // Products of two rows are dense, so only so many pairs are tried.
  private static final int MOST_ROW_PAIRS = 3000;

  private final Monomials monomials;

  private final int[][] neighbours;
  private final List<Cut.Product> rowProducts = new ArrayList<>();
  private final List<Separator> plugins;

  private final double work;

  private record Found(Cut cut, double violation) {}

  /** It leaves out products of rows that have more terms than the longest. */
  public Separation(Program program, Monomials monomials, List<Separator> plugins, int longest) {
    this.monomials = monomials;
    this.plugins = plugins;

    neighbours = monomials.neighbours();
    int[] linear = program.linearRows();
    for (int k : linear) {
      int[] variables = program.rows.get(k).variables();
      Set<Integer> partners =
          IntStream.concat(Arrays.stream(neighbours[variables[0]]), IntStream.of(variables[0]))
              .filter(
                  j ->
                      Arrays.stream(variables)
                          .allMatch(i -> monomials.find(i, j) != Monomials.NONE))
              .boxed()
              .collect(Collectors.toCollection(LinkedHashSet::new));
      for (int j : partners) {
        rowProducts.add(new Cut.Product(Fact.row(k), Fact.lower(j)));
        if (program.rows.get(k).role != CanonicalFunction.Role.EQUALITY) {
          rowProducts.add(new Cut.Product(Fact.row(k), Fact.upper(j)));
        }
      }
      for (int other : linear) {
        if (partners.size() > 1
            && other < k
            && linear.length * (linear.length - 1L) <= 2 * MOST_ROW_PAIRS
            && isInequality(program, k)
            && isInequality(program, other)
            && Arrays.stream(program.rows.get(other).first).allMatch(partners::contains)) {
          rowProducts.add(new Cut.Product(Fact.row(k), Fact.row(other)));
        }
      }
    }
    rowProducts.removeIf(cut -> length(program, cut) > longest);
    work =
        10.0 * rowProducts.stream().mapToLong(cut -> length(program, cut)).sum()
            + Arrays.stream(neighbours)
                .mapToDouble(list -> list.length * (20.0 + list.length))
                .sum();
  }

  private static long length(Program program, Cut.Product cut) {
    return (long) length(program, cut.first()) * length(program, cut.second());
  }

  private static int length(Program program, Fact fact) {
    return 1 + (fact.kind() == Fact.Kind.ROW ? program.rows.get(fact.index()).size() : 1);
  }

  private static boolean isInequality(Program program, int k) {
    return program.rows.get(k).role == CanonicalFunction.Role.INEQUALITY;
  }

  /** McCormick's inequalities, and for squares their secants, splits and, if asked, tangents. */
  public List<Cut> envelopes(RelaxedPoint point, double tolerance, boolean tangents, int most) {
    List<Found> found = new ArrayList<>();
    Frame frame = point.frame;
    double[] z = point.z;
    for (int m = monomials.variables; m < monomials.size(); m++) {
      int i = monomials.first(m);
      int j = monomials.second(m);
      if (frame.radius[i] == 0 || frame.radius[j] == 0) {
        continue;
      }
      for (int sides = i == j ? 1 : 0; sides < (i == j ? 2 : 4); sides++) {
        double a = sides % 2 == 0 ? frame.low[i] : frame.high[i];
        double b = sides / 2 == 0 ? frame.low[j] : frame.high[j];
        double violation =
            (z[m] - a * z[j] - b * z[i] + a * b) * (sides == 0 || sides == 3 ? -1 : 1);
        if (violation > tolerance && Double.isFinite(a + b)) {
          found.add(
              new Found(
                  new Cut.Product(
                      sides % 2 == 0 ? Fact.lower(i) : Fact.upper(i),
                      sides / 2 == 0 ? Fact.lower(j) : Fact.upper(j)),
                  violation));
        }
      }
      if (i == j) {
        underSquare(point, i, z[i] * z[i] - z[m], tangents, tolerance).ifPresent(found::add);
      }
    }
    return mostViolated(found, most);
  }

  private static Optional<Found> underSquare(
      RelaxedPoint point, int i, double shortfall, boolean tangents, double tolerance) {
    Frame frame = point.frame;
    double x = point.x(i);
    if (frame.box.isWhole(i)) {
      double below = Math.min(Math.floor(x), frame.box.upper[i] - 1);
      double violation =
          shortfall + (x - below) * (below + 1 - x) / (frame.radius[i] * frame.radius[i]);
      return violation > tolerance
          ? Optional.of(new Found(new Cut.Split(i, below), violation))
          : Optional.empty();
    }
    return tangents && shortfall > tolerance * Math.max(1, Math.abs(point.z[i]))
        ? Optional.of(new Found(new Cut.Square(i, x), shortfall))
        : Optional.empty();
  }

  /** Products of linear rows with bounds and with each other, triangles, and the plug-ins' cuts. */
  public List<Cut> further(RelaxedPoint point, double tolerance, int most) {
    List<Found> found = new ArrayList<>();
    List<Cut> proposed = new ArrayList<>(rowProducts);
    plugins.forEach(plugin -> proposed.addAll(plugin.separate(point)));
    for (Cut cut : proposed) {
      double violation = point.rows.violation(cut, point.z);
      if (violation > tolerance) {
        found.add(new Found(cut, violation));
      }
    }
    List<Cut> cuts = new ArrayList<>(mostViolated(found, most));
    cuts.addAll(triangles(point, tolerance, most));
    return cuts;
  }

  /** For each product, the worst triangle that it begins. */
  private List<Cut> triangles(RelaxedPoint point, double tolerance, int most) {
    List<Found> found = new ArrayList<>();
    Frame frame = point.frame;
    double[] fromFirst = Vectors.filled(neighbours.length, Double.NaN);
    double[][] values = new double[neighbours.length][];
    Arrays.setAll(
        values,
        i ->
            Arrays.stream(neighbours[i])
                .mapToDouble(
                    j ->
                        frame.reach(i) == 1 && frame.reach(j) == 1
                            ? point.z[monomials.find(i, j)]
                            : Double.NaN)
                .toArray());
    for (int i = 0; i < neighbours.length; i++) {
      for (int s = 0; s < neighbours[i].length; s++) {
        fromFirst[neighbours[i][s]] = values[i][s];
      }
      for (int s = neighbours[i].length - 1; s >= 0 && neighbours[i][s] > i; s--) {
        int j = neighbours[i][s];
        double ij = values[i][s];
        double worst = tolerance;
        Cut cut = null;
        for (int t = neighbours[j].length - 1; t >= 0 && neighbours[j][t] > j; t--) {
          int k = neighbours[j][t];
          double sum = fromFirst[k] + values[j][t];
          double difference = fromFirst[k] - values[j][t];
          if (Math.abs(sum) - ij - 1 > worst) {
            worst = Math.abs(sum) - ij - 1;
            cut = new Cut.Triangle(i, j, k, sum > 0 ? k : Monomials.NONE);
          }
          if (Math.abs(difference) + ij - 1 > worst) {
            worst = Math.abs(difference) + ij - 1;
            cut = new Cut.Triangle(i, j, k, difference > 0 ? i : j);
          }
        }
        if (cut != null) {
          found.add(new Found(cut, worst));
        }
      }
      for (int j : neighbours[i]) {
        fromFirst[j] = Double.NaN;
      }
    }
    return mostViolated(found, most);
  }

  private static List<Cut> mostViolated(List<Found> found, int most) {
    if (found.size() > most) {
      found.sort(Comparator.comparingDouble(entry -> -entry.violation));
    }
    List<Cut> cuts = new ArrayList<>();
    for (int t = 0; t < Math.min(most, found.size()); t++) {
      cuts.add(found.get(t).cut);
    }
    return cuts;
  }

  /** About the arithmetic in one call of {@link #further}. */
  public double work() {
    return work;
  }
}
