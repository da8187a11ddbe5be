package org.cpra.global.internal.cuts;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.bound.Lemma;
import org.cpra.global.internal.relaxation.RelaxedPoint;
import org.cpra.global.internal.simplex.SparseVector;

/**
 * Takes the linear cuts that are violated most, unless they are long, or nearly parallel to a
 * better one (Andreello, Caprara and Fischetti, INFORMS J. Comput. 19, 2007).
 */
public final class Selection {
  private static final double LEAST_EFFICACY = 1e-5;
  private static final double PARALLEL = 0.9;
  // The entries of a cut: so many, and that share of the variables. And those of a round.
  private static final int SHORT = 100;
  private static final double LONG = 0.15;
  private static final double ROUND = 0.5;
  private static final int LEAST_ROUND = 2000;

  private Selection() {}

  private record Rated(Lemma lemma, double norm, double efficacy) {}

  public static List<Lemma> of(List<Lemma> found, RelaxedPoint point, int entries) {
    double[] x = point.x();
    double[] units = point.frame.radius;
    List<Rated> rated = new ArrayList<>();
    for (Lemma lemma : found) {
      Row row = lemma.row();
      double norm =
          Math.sqrt(
              IntStream.range(0, row.size())
                  .mapToDouble(t -> Math.pow(row.value(t) * units[row.first(t)], 2))
                  .sum());
      if (row.size() <= SHORT + LONG * x.length && row.at(x) > LEAST_EFFICACY * norm) {
        rated.add(new Rated(lemma, norm, row.at(x) / norm));
      }
    }
    rated.sort(Comparator.comparingDouble(cut -> -cut.efficacy));
    List<Lemma> taken = new ArrayList<>();
    // For each variable, the cuts taken and its entry in their unit normals.
    Map<Integer, Map<Integer, Double>> columns = new HashMap<>();
    SparseVector cosines = new SparseVector(rated.size());
    double room = Math.max(LEAST_ROUND, ROUND * entries);
    for (int c = 0; c < rated.size() && room > 0; c++) {
      Row row = rated.get(c).lemma.row();
      double[] normal = new double[row.size()];
      cosines.clear();
      for (int t = 0; t < normal.length; t++) {
        double own = row.value(t) * units[row.first(t)] / rated.get(c).norm;
        normal[t] = own;
        columns
            .getOrDefault(row.first(t), Map.of())
            .forEach((other, entry) -> cosines.add(other, own * entry));
      }
      if (IntStream.range(0, cosines.size())
          .allMatch(t -> cosines.get(cosines.place(t)) < PARALLEL)) {
        for (int t = 0; t < normal.length; t++) {
          columns.computeIfAbsent(row.first(t), i -> new HashMap<>()).put(taken.size(), normal[t]);
        }
        taken.add(rated.get(c).lemma);
        room -= row.size();
      }
    }
    return taken;
  }
}
