package org.cpra.global.internal.proof;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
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
import org.cpra.global.internal.store.Address;
import org.cpra.global.internal.store.Journal;
import org.cpra.global.internal.store.Packer;
import org.cpra.global.internal.store.Region;
import org.cpra.global.internal.store.Unpacker;
import org.jspecify.annotations.Nullable;

/**
 * The record of one solve, from which its proof is written. The bound is known only at the end, so
 * only then can the steps that it makes needless be left out. Unless a proof is wanted, it hears
 * nothing.
 */
public final class Transcript {
  // It stands for the step that rounds the objective, which depends on the claim.
  private static final String ROUND = "round\n";

  private final Program program;
  private final Journal journal;
  private final boolean isWanted;
  private final Rewriting numbers;
  private final ProofWriter root;
  private Passage first;
  private Lattice lattice = Lattice.ANY;

  // The root's steps that are in the journal, and the last of them.
  private final List<Address> pieces = new ArrayList<>();
  private @Nullable Passage saved;

  // How many of those pieces are of earlier runs.
  private int restored;

  /** It opens with the program's bounds, and with the least value of each term of V. */
  public Transcript(Program program, Journal journal) {
    this.journal = journal;
    this.program = program;
    isWanted = journal.isRecording();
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
    root.add(new ProofText().line(ROUND.strip()));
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

  /**
   * Adds the root's new steps to the journal, and writes where they all are, and the rows' numbers.
   */
  public void save(List<Row> rows, Packer out) {
    root.position().commit();
    Passage news = saved == null ? first : saved.next;
    if (isWanted && news != null) {
      pieces.add(journal.append(news.pack(List.of())));
      saved = root.position().step;
    }
    numbers.save(rows, out.list(pieces, piece -> piece.write(out)));
  }

  /** Forgets its own steps, and goes on from those. They are read only for a proof. */
  public void restore(List<Row> rows, Unpacker in) {
    pieces.addAll(in.list(() -> Address.read(in)));
    numbers.restore(rows, in);
    root.moveTo(ProofWriter.Position.start());
    first = root.position().step;
    saved = first;
    restored = pieces.size();
  }

  /** The root's steps, and then those of the tree, if one was needed. */
  public Optional<Proof> proof(double bound, Optional<Region> tree) {
    root.position().commit();
    root.position().step.next = tree.map(Passage::before).orElse(null);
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
    String round =
        Double.isNaN(limit)
            ? ""
            : new ProofText().line("round", goal, lattice.step(), limit).toString();
    new Splice(
            journal,
            own -> lattice.raise(own) >= bound,
            step -> step.text.equals(ROUND) ? round : step.text)
        .write(fromTheStart(), out);
  }

  /** Its own steps, after those of earlier runs. */
  private Passage fromTheStart() throws IOException {
    Passage start = first;
    try (Journal.Access reader = journal.new Access()) {
      for (int t = restored - 1; t >= 0; t--) {
        Passage earlier = Passage.unpack(new Unpacker(reader.read(pieces.get(t))), List.of());
        Passage last = earlier;
        while (last.next != null) {
          last = last.next;
        }
        last.next = start;
        start = earlier;
      }
    }
    return start;
  }
}
