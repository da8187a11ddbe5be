package org.cpra.model;

import java.util.ArrayList;
import java.util.List;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.internal.program.Original;
import org.cpra.core.internal.program.Program;
import org.cpra.model.internal.Draft;
import org.cpra.model.internal.Judge;
import org.cpra.verify.Minimization;
import org.cpra.verify.Statement;
import org.cpra.verify.Term;

/** Puts canonical problems into the form that the checker of proofs takes. */
public final class Statements {
  private Statements() {}

  /**
   * What the global solver's proofs about that problem are checked against.
   *
   * @throws IllegalArgumentException if V has a term that is no stock one
   */
  public static Statement of(CanonicalProblem problem) {
    return new Statement("model", List.of(minimization(problem)), bounds -> bounds[0]);
  }

  /**
   * Fact k is measure k. A term of V gets a variable for each argument, and one for its value. A
   * model with further variables is stated as it was written.
   */
  public static Minimization minimization(CanonicalProblem problem) {
    // Only its formula can vouch for a model's links.
    if (Program.of(problem).lifts.stated() < problem.variables()
        && Original.of(problem).orElseThrow() instanceof Judge model) {
      return model.written().get();
    }
    Minimization statement = new Minimization();
    for (int i = 0; i < problem.variables(); i++) {
      free(statement, problem.isWhole(i));
    }
    statement.negligibleGap(problem.negligibleGap());
    Program program = Program.of(problem);
    statement.minimize(Draft.terms(program.objective));
    int k = 0;
    for (CanonicalFunction term : problem.function().terms()) {
      CanonicalFunction.Formula formula =
          term.formula()
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "a proof can speak only of the stock functions"));
      List<Integer> arguments = new ArrayList<>();
      for (int own = 0; own < term.size(); own++) {
        List<Term> measure = Draft.terms(program.measure(k++));
        if (term.role(own) == CanonicalFunction.Role.PENALTY) {
          arguments.add(statement.polynomial(measure));
          measure.add(Term.of(-1, arguments.get(own)));
        } else {
          measure.add(Term.of(-formula.parameters().get(0)));
        }
        statement.fact(measure, term.role(own) != CanonicalFunction.Role.INEQUALITY);
      }
      if (!arguments.isEmpty()) {
        int value = free(statement, false);
        statement.epigraph(formula.name(), formula.parameters(), arguments, value);
        statement.minimize(List.of(Term.of(1, value)));
      }
    }
    return statement;
  }

  private static int free(Minimization statement, boolean whole) {
    return statement.variable(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, whole);
  }
}
