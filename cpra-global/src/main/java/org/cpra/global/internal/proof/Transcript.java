package org.cpra.global.internal.proof;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.cpra.core.Proof;
import org.cpra.core.UnboundedPath;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.Program;
import org.cpra.core.internal.program.StatedBounds;
import org.cpra.core.spi.ProofText;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Lattice;
import org.cpra.global.internal.bound.Lemma;
import org.cpra.global.internal.lp.SumsOfSquares;

/**
 * The record of one solve, from which its proof is written. The bound is known only at the end, so
 * only then can the steps that it makes needless be left out. Unless a proof is wanted, it hears
 * nothing.
 */
public final class Transcript {
  private final Program program;
  private final boolean isWanted;
  private final Rewriting numbers;
  private final ProofWriter root;
  private final Passage first;
  private Lattice lattice = Lattice.ANY;
  private Passage rounding;

  /** It opens with the program's bounds, and with the least value of each term of V. */
  public Transcript(Program program, boolean isWanted) {
    this.program = program;
    this.isWanted = isWanted;
    numbers = new Rewriting(program);
    root = new ProofWriter(numbers.labels);
    ProofText text = new ProofText();
    if (isWanted) {
      for (Row row : program.measures) {
        double[] roots = StatedBounds.wholeRoots(row);
        if (roots.length > 0) {
          text.line("roots", row.measure(), row.first(0), roots[0], roots[1]);
        }
      }
      Arrays.stream(Lattice.impliedWhole(program)).forEach(i -> text.line("whole", i));
      Set<Row> rows = new HashSet<>(program.rows);
      text.line("rows");
      program.measures.stream()
          .filter(row -> !rows.contains(row))
          .forEach(bound -> text.numbers(bound.measure()));
      program.penalties().forEach(term -> ProofWriter.tangent(term, new double[term.size()], text));
    }
    first = root.add(text);
    rounding = first;
  }

  /** Listens to the domain of the whole problem, which takes over from any earlier one. */
  public void followRoot(Domain domain) {
    if (isWanted) {
      root.follow(domain);
    }
  }

  /** A writer for a domain in a tree. It listens only if that is part of the proof. */
  public ProofWriter follow(Domain domain, boolean isProved) {
    ProofWriter writer = new ProofWriter(numbers.labels);
    if (isWanted && isProved) {
      writer.follow(domain);
    }
    return writer;
  }

  /** The objective's values lie on that lattice, as the root's present box shows. */
  public void round(Lattice found) {
    lattice = found;
    rounding = root.add(new ProofText());
  }

  /** The rows are now also known in that form. */
  public void rewrite(SumsOfSquares.Lifted lifted) {
    if (isWanted) {
      root.add(numbers.derive(lifted));
    }
  }

  /** States the frame in which the root's next lemmas have been checked. */
  public void enter(Frame frame) {
    if (isWanted) {
      root.enter(frame);
    }
  }

  /** From now on the row stands for the lemma, on a program of so many variables. */
  public void derive(Lemma lemma, Row row, int variables) {
    if (isWanted) {
      numbers.number(row);
      root.add(new LemmaText(numbers.labels, row, variables).of(lemma));
    }
  }

  /** A row is a copy of an earlier one. */
  public void alias(Row copy, Row row) {
    if (isWanted) {
      numbers.alias(copy, row);
    }
  }

  /** The root's steps, and then those of the tree with that start, if one was needed. */
  public Optional<Proof> proof(double bound, Optional<ProofWriter.Position> tree) {
    root.position().commit();
    root.position().step.next = tree.map(start -> start.step).orElse(null);
    return isWanted && bound > Double.NEGATIVE_INFINITY
        ? Optional.of(new Proof("model", bound, out -> write(bound, out)))
        : Optional.empty();
  }

  /** The proof of a result: those steps with its point; or that point with its path. */
  public Optional<Proof> proofOf(
      Optional<Proof> steps, double[] x, boolean isFeasible, Optional<UnboundedPath> path) {
    ProofText text = new ProofText();
    if (path.isPresent() && isWanted) {
      text.line(
              "claim",
              numbers.labels.of(program.variables),
              program.measures.size(),
              Double.NEGATIVE_INFINITY)
          .line("leaf");
      text.line("point", path.get().at(0)).line("direction");
      path.get().exactDirection().forEach(value -> write(value, text));
      text.line("bend", path.get().bend());
      return Optional.of(
          new Proof("model", Double.NEGATIVE_INFINITY, out -> out.write(text.toString())));
    }
    return steps.map(
        tree ->
            new Proof(
                tree.problem(),
                tree.bound(),
                out -> {
                  tree.claims().writeTo(out);
                  out.write(isFeasible ? new ProofText().line("point", x).toString() : "");
                }));
  }

  private static void write(BigDecimal value, ProofText text) {
    if (new BigDecimal(value.doubleValue()).compareTo(value) == 0) {
      text.numbers(value.doubleValue());
    } else {
      BigDecimal shortest = value.setScale(Math.max(0, value.stripTrailingZeros().scale()));
      text.word(shortest.unscaledValue() + "/" + BigInteger.TEN.pow(shortest.scale()));
    }
  }

  private void write(double bound, Writer out) throws IOException {
    int goal = program.measures.size();
    out.write(
        new ProofText()
            .line("claim", numbers.labels.of(program.variables), goal, bound)
            .toString());
    double limit = lattice.below(bound);
    Deque<Passage> pending = new ArrayDeque<>(List.of(first));
    while (!pending.isEmpty()) {
      Passage step = pending.pop();
      boolean isLast = step.next == null || lattice.raise(step.bound) >= bound;
      out.write(step.isNeeded || isLast ? step.text : "");
      if (step.equals(rounding) && !Double.isNaN(limit)) {
        out.write(new ProofText().line("round", goal, lattice.step(), limit).toString());
      }
      if (isLast) {
        out.write("leaf\n");
      } else {
        Stream.of(step.other, step.next).filter(Objects::nonNull).forEach(pending::push);
      }
    }
  }
}
