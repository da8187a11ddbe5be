package org.cpra.model.internal.formula;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.cpra.core.spi.Row;
import org.cpra.model.internal.Draft;

/**
 * lower ≤ body ≤ upper, as the checker of proofs takes it.
 *
 * @param constraint the place of the user's constraint that it is, or is a case of; else −1
 */
public record Written(Formula body, double lower, double upper, int constraint) {
  /** A row that was read as a polynomial. */
  public static Written of(Draft.Body row, int constraint, List<Formula> variables) {
    Row terms = row.toRow();
    List<Formula.Weighted> sum = new ArrayList<>();
    for (int t = 0; t < terms.size(); t++) {
      Formula first = variables.get(terms.first(t));
      Formula term =
          terms.second(t) == NONE ? first : Formula.product(first, variables.get(terms.second(t)));
      sum.add(new Formula.Weighted(terms.value(t), term));
    }
    Stream.concat(Stream.of(row.constant), row.tails.stream())
        .filter(constant -> constant != 0)
        .forEach(constant -> sum.add(new Formula.Weighted(1, new Formula.Constant(constant))));
    return new Written(Formula.sum(sum), row.lower, row.upper, constraint);
  }
}
