package org.cpra.global.internal.plugins;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cpra.global.Cut;
import org.cpra.global.Formulation;
import org.cpra.global.RelaxedNode;
import org.cpra.global.Separator;
import org.cpra.linalg.sparse.Vectors;

/**
 * For each product, the worst triangle inequality that it begins (Padberg, Math. Program. 45,
 * 1989).
 */
public final class Triangles implements Separator {
  private static final double NOTICEABLE = 1e-6;

  // For each variable, its partners after it.
  private final int[][] later;
  private final double work;

  public Triangles(Formulation formulation) {
    List<Formulation.Column> columns = formulation.columns();
    later = new int[columns.size()][];
    Arrays.setAll(
        later,
        i -> columns.get(i).partners().stream().mapToInt(j -> j).filter(j -> j > i).toArray());
    work =
        columns.stream()
            .mapToDouble(column -> column.partners().size())
            .map(degree -> degree * (20 + degree))
            .sum();
  }

  @Override
  public List<Cut> separate(RelaxedNode node) {
    node.search().charge(work);
    double[][] values = new double[later.length][];
    for (int i = 0; i < later.length; i++) {
      values[i] = new double[later[i].length];
      for (int s = 0; s < later[i].length; s++) {
        boolean boxed = isBoxed(node, i) && isBoxed(node, later[i][s]);
        values[i][s] = boxed ? node.search().scaled(i, later[i][s]) : Double.NaN;
      }
    }
    List<Cut> cuts = new ArrayList<>();
    double[] fromFirst = Vectors.filled(later.length, Double.NaN);
    for (int i = 0; i < later.length; i++) {
      for (int s = later[i].length - 1; s >= 0; s--) {
        addWorst(i, later[i][s], values[i][s], fromFirst, values[later[i][s]], cuts);
        fromFirst[later[i][s]] = values[i][s];
      }
      for (int j : later[i]) {
        fromFirst[j] = Double.NaN;
      }
    }
    return cuts;
  }

  private static boolean isBoxed(RelaxedNode node, int i) {
    return node.lower(i) < node.upper(i) && Double.isFinite(node.upper(i) - node.lower(i));
  }

  private void addWorst(
      int i, int j, double ij, double[] fromFirst, double[] fromSecond, List<Cut> cuts) {
    double worst = NOTICEABLE;
    Cut cut = null;
    for (int t = later[j].length - 1; t >= 0; t--) {
      int k = later[j][t];
      double sum = fromFirst[k] + fromSecond[t];
      double difference = fromFirst[k] - fromSecond[t];
      if (Math.abs(sum) - ij - 1 > worst) {
        worst = Math.abs(sum) - ij - 1;
        cut = new Cut.Triangle(i, j, k, sum > 0 ? k : NONE);
      }
      if (Math.abs(difference) + ij - 1 > worst) {
        worst = Math.abs(difference) + ij - 1;
        cut = new Cut.Triangle(i, j, k, difference > 0 ? i : j);
      }
    }
    if (cut != null) {
      cuts.add(cut);
    }
  }
}
