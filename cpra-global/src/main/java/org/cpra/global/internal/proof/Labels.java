package org.cpra.global.internal.proof;

import static org.cpra.core.spi.Row.NONE;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import org.cpra.core.internal.program.Penalty;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.ProofText;
import org.cpra.core.spi.Row;
import org.cpra.global.Cut;
import org.cpra.global.Fact;
import org.cpra.global.internal.bound.Affine;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Minorant;
import org.cpra.global.internal.bound.Multipliers;

/** The numbers that variables and rows have in a proof file, and sums written with them. */
public record Labels(IntUnaryOperator variables, ToIntFunction<Row> facts) {
  int of(int variable) {
    return variable == NONE ? NONE : variables.applyAsInt(variable);
  }

  int of(Row row) {
    return facts.applyAsInt(row);
  }

  /** Adds the sum that was checked, up to its last line. */
  public ProofText sum(Minorant checked, ProofText text) {
    Multipliers given = checked.multipliers;
    Program program = checked.frame.program;
    text.line("sum")
        .line(
            "facts", given.withObjective ? new double[] {of(program.objective), 1} : new double[0]);
    for (Row row : program.rows) {
      if (given.sigma[row.measure()] != 0) {
        text.numbers(of(row), given.sigma[row.measure()]);
      }
    }
    for (Penalty term : given.withObjective ? program.penalties() : List.<Penalty>of()) {
      text.line("tangent", term.number()).numbers(term.of(given.sigma));
    }
    given.cuts.forEach(term -> write(term.cut(), term.weight(), checked.frame, text));
    for (Multipliers.Multiple multiple : given.multiples) {
      write(
          multiple.factor(),
          text.line("multiple").word(name(Fact.row(multiple.measure()), program)));
    }
    for (Multipliers.Cycle cycle : given.cycles) {
      text.line("cycle", cycle.weight(), of(cycle.variables()[0]));
      for (int t = 0; t < cycle.signs().length; t++) {
        text.word((cycle.signs()[t] > 0 ? "+" : "-") + of(cycle.next(t)));
      }
    }
    for (Multipliers.Gram gram : given.squares) {
      text.gram(Arrays.stream(gram.variables()).map(this::of).toArray(), gram.factor());
    }
    return text;
  }

  private void write(Cut cut, double weight, Frame frame, ProofText text) {
    if (cut instanceof Cut.Product product) {
      text.line("product").word(name(product.first(), frame.program));
      text.word(name(product.second(), frame.program)).numbers(weight);
    } else if (cut instanceof Cut.Triangle t) {
      int toSecond = Frame.sign(t, t.i(), t.j());
      int toThird = Frame.sign(t, t.i(), t.k());
      text.triangle(weight, of(t.i()), of(t.j()), of(t.k()), toSecond, toThird);
    } else if (cut instanceof Cut.Split split) {
      text.line("between", of(split.variable()), split.below(), weight);
    } else if (cut instanceof Cut.Square square) {
      write(frame.distance(square.variable(), square.at()), text.line("square", weight));
    }
  }

  private void write(Affine form, ProofText text) {
    text.term(form.constant(), NONE, NONE);
    for (int t = 0; t < form.variables().length; t++) {
      text.term(form.slopes()[t], of(form.variables()[t]), NONE);
    }
  }

  private String name(Fact fact, Program program) {
    return switch (fact.kind()) {
      case LOWER -> "l" + of(fact.index());
      case UPPER -> "u" + of(fact.index());
      case ROW -> "f" + of(program.measure(fact.index()));
    };
  }
}
