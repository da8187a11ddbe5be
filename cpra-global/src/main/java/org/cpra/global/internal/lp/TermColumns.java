package org.cpra.global.internal.lp;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cpra.core.internal.program.Penalty;
import org.cpra.global.internal.relaxation.LiftedRows;
import org.cpra.global.internal.relaxation.LinearForm;
import org.cpra.linalg.sparse.Vectors;

/** A column for each term of V, after the monomials' own, and the tangents that hold it up. */
final class TermColumns {
  // A tangent touches at most this many gaps above the term's relaxed value.
  private static final double HEADROOM = 4;

  /** By the place of its row. */
  final Map<Integer, Tangent> tangents = new LinkedHashMap<>();

  private final LiftedRows rows;
  private final List<Penalty> terms;
  private final int first;
  private final double[] offsets;
  private final double gap;

  /** The gap is about the range that matters of any term. */
  TermColumns(LiftedRows rows, List<Tangent> inherited, double gap) {
    this.rows = rows;
    this.gap = gap;
    terms = rows.frame.program.penalties();
    first = rows.monomials.size();
    offsets = new double[terms.size()];
    inherited.forEach(tangent -> offsets[tangent.term().number()] = tangent.value());
  }

  void addTo(LinearForm sum, double factor) {
    for (int g = 0; g < offsets.length; g++) {
      sum.add(first + g, factor * gap);
      sum.constant += factor * offsets[g];
    }
  }

  /** Writes its row, if that is finite. */
  boolean add(Tangent tangent) {
    Penalty term = tangent.term();
    LinearForm row = rows.begin();
    row.add(first + term.number(), gap);
    row.constant += offsets[term.number()] + tangent.conjugate();
    for (int k : term.arguments()) {
      row.add(rows.frame.program.measure(term.first() + k), -tangent.sigma()[k]);
    }
    if (!Double.isFinite(row.constant + row.largest())) {
      return false;
    }
    tangents.put(rows.size(), tangent);
    rows.finish();
    return true;
  }

  /** Adds a tangent for each term that z undercuts by more than the tolerance. */
  void separate(double[] z, double tolerance) {
    for (Penalty term : terms) {
      double[] xi = new double[term.size()];
      for (int k : term.arguments()) {
        xi[k] = -rows.get(rows.place(term, k)).scale() * rows.at(rows.place(term, k), z);
      }
      double relaxed = offsets[term.number()] + gap * z[first + term.number()];
      if (!(term.function().value(xi) <= relaxed + tolerance)) {
        Tangent tangent = Tangent.toward(term, xi, relaxed, HEADROOM * gap);
        if (Vectors.dot(tangent.sigma(), xi) - tangent.conjugate() > relaxed + tolerance / 2) {
          add(tangent);
        }
      }
    }
  }

  /** For each term, the sum of its tangents' multipliers. */
  double[] totals(double[] duals) {
    double[] totals = new double[terms.size()];
    tangents.forEach(
        (r, tangent) ->
            totals[tangent.term().number()] += Math.max(0, duals[r]) / rows.get(r).scale());
    return totals;
  }

  /**
   * Each term's σ is the mean of its tangents', and of zero where they fall well short of the
   * objective's weight.
   */
  void credit(double[] sigma, double[] duals, double weight) {
    double[] divisors = totals(duals);
    for (Penalty term : terms) {
      int g = term.number();
      boolean padded =
          divisors[g] < weight / 2
              && Double.isFinite(term.function().conjugateAbove(new double[term.size()]));
      divisors[g] = padded ? weight : divisors[g];
      term.put(divisors[g] > 0 ? new double[term.size()] : term.interior(), sigma);
    }
    for (Map.Entry<Integer, Tangent> entry : tangents.entrySet()) {
      int r = entry.getKey();
      Tangent tangent = entry.getValue();
      double share = duals[r] / rows.get(r).scale() / divisors[tangent.term().number()];
      for (int k = 0; duals[r] > 0 && k < tangent.sigma().length; k++) {
        sigma[tangent.term().first() + k] += share * tangent.sigma()[k];
      }
    }
  }
}
