package org.cpra.global;

import java.util.List;
import org.cpra.core.spi.Row;

/**
 * The problem as a search holds it, which is the same at every node of a tree. It minimizes.
 *
 * @param objective the quadratic part
 * @param rows the constraints that are no bounds, and the arguments of V
 * @param variables how many the problem has
 * @param columns one for each of those, and then for any that the relaxation adds
 */
public record Formulation(Row objective, List<Row> rows, int variables, List<Column> columns) {
  /**
   * One variable.
   *
   * @param lower its stated lower bound
   * @param upper its stated upper bound
   * @param isWhole whether it takes whole values
   * @param isCurved whether a row or the objective has a product with it
   * @param partners the variables whose product with it the relaxation holds, in rising order
   */
  public record Column(
      double lower, double upper, boolean isWhole, boolean isCurved, List<Integer> partners) {}

  /** Whether the quadratic part is the whole objective, as V has only constraints. */
  public boolean isQuadratic() {
    return rows.stream().allMatch(Row::isConstraint);
  }
}
