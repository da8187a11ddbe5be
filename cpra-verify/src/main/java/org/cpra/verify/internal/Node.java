package org.cpra.verify.internal;

import java.util.List;
import org.cpra.verify.Term;

/**
 * What a defined variable equals.
 *
 * @param terms those of a polynomial
 * @param first the first operand of any other operation
 * @param second a divisor; or a power's exponent, which is a number
 */
public record Node(Operation operation, List<Term> terms, int first, int second) {
  /** The operations that the format has. */
  public enum Operation {
    POLYNOMIAL,
    POWER,
    QUOTIENT,
    SQRT,
    ABS,
    EXP,
    LOG,
    /** Any other function of one variable. */
    CALL
  }

  boolean isLinear() {
    return operation == Operation.POLYNOMIAL
        && terms.stream().allMatch(term -> term.j() == Term.ONE);
  }
}
