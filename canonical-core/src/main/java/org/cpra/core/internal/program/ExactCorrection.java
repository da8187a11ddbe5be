package org.cpra.core.internal.program;

import static org.cpra.core.spi.Row.NONE;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.commons.math3.fraction.BigFraction;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.spi.Row;

/**
 * Corrects σ so that Ξ has exactly no slope along some variables. One that enters only linearly and
 * has no bound needs this, and no σ of doubles may have it.
 */
public final class ExactCorrection {
  /** A correction can turn another variable's slope the wrong way, so it is worth so many tries. */
  public static final int ROUNDS = 6;

  // Twice the digits of a double, so that the quotient's error is far below an ulp.
  private static final MathContext DIGITS = MathContext.DECIMAL128;

  private ExactCorrection() {}

  /** Empty if it finds none. Only multipliers that are free to move either way are corrected. */
  public static Optional<EnclosedSigma> of(
      Program program, Box box, EnclosedSigma sigma, BitSet variables, BooleanSupplier stop) {
    return equations(program, box, sigma, variables)
        .solve(sigma.base(), stop)
        .flatMap(changes -> enclosed(sigma, changes));
  }

  private static Optional<EnclosedSigma> enclosed(
      EnclosedSigma sigma, Map<Integer, BigFraction> changes) {
    EnclosedSigma corrected = new EnclosedSigma(sigma.base(), sigma.objective());
    corrected.exact().putAll(changes);
    for (Map.Entry<Integer, BigFraction> entry : changes.entrySet()) {
      BigDecimal top = new BigDecimal(entry.getValue().getNumerator());
      BigDecimal bottom = new BigDecimal(entry.getValue().getDenominator());
      double change = top.divide(bottom, DIGITS).doubleValue();
      if (!Double.isFinite(change)) {
        return Optional.empty();
      }
      corrected.correction()[entry.getKey()] = change;
      corrected.radius()[entry.getKey()] =
          new BigDecimal(change).multiply(bottom).compareTo(top) == 0 ? 0 : Math.ulp(change);
    }
    return Optional.of(corrected);
  }

  /** For each variable: Σ coefficient × change of σ + the present slope = 0. */
  private static ExactSystem equations(
      Program program, Box box, EnclosedSigma sigma, BitSet variables) {
    ExactSystem slopes = new ExactSystem();
    for (int k = 0; k <= program.measures.size(); k++) {
      double multiplier = k < program.measures.size() ? sigma.base()[k] : sigma.objective();
      Row row = program.measure(k);
      boolean movable =
          k < program.measures.size()
              && (multiplier != 0 || (row.role() == Role.EQUALITY && row.isLinear()));
      for (int t = 0; t < row.size(); t++) {
        int j = row.second(t);
        int i = j != NONE && box.isFixed(row.first(t)) ? j : row.first(t);
        int partner = i == j ? row.first(t) : j;
        if (variables.get(i) && (j == NONE || box.isFixed(partner))) {
          BigDecimal coefficient =
              new BigDecimal((partner == i ? 2 : 1) * row.value(t))
                  .multiply(new BigDecimal(j == NONE ? 1 : box.lower(partner)));
          slopes.add(i, ExactSystem.CONSTANT, coefficient.multiply(new BigDecimal(multiplier)));
          if (movable) {
            slopes.add(i, k, coefficient);
          }
        }
      }
    }
    return slopes;
  }
}
