package org.cpra.global.internal.proof;

import static org.cpra.core.spi.Row.NONE;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;
import org.cpra.core.internal.program.EnclosedSigma;
import org.cpra.core.internal.program.ExactDual;
import org.cpra.core.internal.program.Penalty;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.ProofText;
import org.cpra.core.spi.Row;
import org.cpra.global.Cut;
import org.cpra.global.Fact;
import org.cpra.global.internal.bound.Affine;
import org.cpra.global.internal.bound.ExactSquares;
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
    text.line("sum");
    if (given.corrected.isPresent()) {
      exactly(program, given.corrected.get(), text).line("done");
    } else {
      lagrangian(
          program,
          given.withObjective,
          k -> given.sigma[k] != 0,
          k -> text.numbers(given.sigma[k]),
          text);
    }
    return items(checked, text);
  }

  /** Adds its items after the facts and tangents. */
  public ProofText items(Minorant checked, ProofText text) {
    Multipliers given = checked.multipliers;
    Program program = checked.frame.program;
    given.supports.forEach((link, weights) -> text.line("support", link).numbers(weights));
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
      if (given.isPrecise) {
        writeColumns(gram, text);
      } else {
        text.gram(Arrays.stream(gram.variables()).map(this::of).toArray(), gram.factor());
      }
    }
    return text;
  }

  /** The same for squares in exact arithmetic. */
  ProofText sum(ExactSquares checked, ProofText text) {
    exactly(checked.program(), checked.sigma(), text.line("sum"));
    for (ExactDual.SquaredRow square : checked.squares()) {
      text.line("square").word("1/" + square.divisor());
      for (int i = 0; i < square.form().size(); i++) {
        text.word(
            square.form().get(i) + "/1" + (i < checked.program().variables ? ":" + of(i) : ""));
      }
    }
    return text.line("done");
  }

  private ProofText exactly(Program program, EnclosedSigma sigma, ProofText text) {
    IntConsumer weight =
        k -> {
          BigFraction correction = sigma.exact().get(k);
          if (correction == null) {
            text.numbers(sigma.base()[k]);
          } else {
            BigFraction sum = correction.add(EnclosedSigma.fraction(sigma.base()[k]));
            text.word(sum.getNumerator() + "/" + sum.getDenominator());
          }
        };
    lagrangian(
        program,
        sigma.objective() > 0,
        k -> sigma.base()[k] != 0 || sigma.exact().containsKey(k),
        weight,
        text.line("exactly"));
    return text;
  }

  /** The facts and tangents of Ξ, where a measure's multiplier is written by the last argument. */
  private void lagrangian(
      Program program,
      boolean withObjective,
      IntPredicate isUsed,
      IntConsumer weight,
      ProofText text) {
    text.line("facts", withObjective ? new double[] {of(program.objective), 1} : new double[0]);
    for (Row row : program.measures) {
      if (isUsed.test(row.measure())) {
        text.numbers(of(row));
        weight.accept(row.measure());
      }
    }
    for (Penalty term : withObjective ? program.penalties() : List.<Penalty>of()) {
      text.line("tangent", term.number());
      IntStream.range(term.first(), term.first() + term.size()).forEach(weight);
    }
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

  /** A checker adds up single squares with all its digits. */
  private void writeColumns(Multipliers.Gram gram, ProofText text) {
    double[][] rows = gram.factor();
    int columns = Arrays.stream(rows).mapToInt(row -> row.length).max().orElse(0);
    for (int k = 0; k < columns; k++) {
      text.line("square", 1);
      for (int a = 0; a < rows.length; a++) {
        text.term(k < rows[a].length ? rows[a][k] : 0, of(gram.variables()[a]), NONE);
      }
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
