package org.cpra.global.internal.plugins;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.spi.Row;
import org.cpra.global.Cut;
import org.cpra.global.Fact;
import org.cpra.global.Formulation;
import org.cpra.global.RelaxedNode;
import org.cpra.global.Separator;

/**
 * Products of linear rows with bounds and with each other (Sherali and Adams, 1999), wherever the
 * relaxation holds all their terms.
 */
public final class RowProducts implements Separator {
  // Products of two rows are dense, so only so many pairs are tried.
  private static final int MOST_PAIRS = 3000;
  private static final double TERM_WORK = 10;

  private final List<Cut> products = new ArrayList<>();
  private final int longest;
  private double work;

  /** It leaves out products that have more terms than the longest. */
  public RowProducts(Formulation formulation, int longest) {
    this.longest = longest;
    List<Row> linear =
        formulation.rows().stream()
            .filter(row -> row.isConstraint() && row.isLinear() && row.size() > 1)
            .toList();
    boolean pairs = linear.size() * (linear.size() - 1L) <= 2 * MOST_PAIRS;
    for (Row row : linear) {
      Set<Integer> partners =
          new LinkedHashSet<>(formulation.columns().get(row.first(0)).partners());
      for (int t = 1; t < row.size(); t++) {
        List<Integer> own = formulation.columns().get(row.first(t)).partners();
        partners.removeIf(j -> Collections.binarySearch(own, j) < 0);
      }
      boolean isInequality = row.role() == Role.INEQUALITY;
      for (int j : partners) {
        add(row, Fact.lower(j), 1);
        if (isInequality) {
          add(row, Fact.upper(j), 1);
        }
      }
      for (Row other : pairs && isInequality ? linear : List.<Row>of()) {
        if (other.measure() < row.measure()
            && other.role() == Role.INEQUALITY
            && Arrays.stream(other.variables()).allMatch(partners::contains)) {
          add(row, Fact.row(other.measure()), other.size());
        }
      }
    }
  }

  private void add(Row row, Fact factor, int factorSize) {
    double terms = (row.size() + 1.0) * (factorSize + 1);
    if (terms <= longest) {
      products.add(new Cut.Product(Fact.row(row.measure()), factor));
      work += TERM_WORK * terms;
    }
  }

  @Override
  public List<Cut> separate(RelaxedNode node) {
    node.search().charge(work);
    return products;
  }
}
