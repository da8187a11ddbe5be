package org.cpra.maxcut.internal.exact;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.cpra.core.Proof;
import org.cpra.core.certify.Directed;
import org.cpra.core.spi.ProofText;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.internal.bound.Minorant;
import org.cpra.global.internal.bound.Multipliers;
import org.cpra.global.internal.bound.NodeChecker;
import org.cpra.global.internal.proof.Labels;
import org.cpra.global.internal.proof.Passage;
import org.cpra.global.internal.proof.Splice;
import org.cpra.global.internal.store.Journal;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.maxcut.internal.model.Component;
import org.cpra.maxcut.internal.model.WeightedGraph;

/**
 * The lemma that no cut of one component exceeds a bound, as steps of a proof file. A vertex's
 * variable is its side, 0 or 1, and its frame makes that a spin. A passage that closes a node is
 * kept without its first lines, since the lemma's number is known only at the end.
 */
public final class ComponentProof {
  private static final double UNIT = 0x1p-53;
  private static final int DIGITS = 7;
  private static final String ENUMERATE = "enumerate";

  private final Component component;
  private final CutChecker checker;
  private final double step;
  private final double sumsError;
  private final double miss;

  /** A lemma that is ready to be written. */
  public record Lemma(double bound, Proof.Claims steps) {}

  /** The first of some passages, and the bound that they prove. */
  private record Steps(Passage first, double reached) {}

  ComponentProof(Component component, SolveContext context) {
    this.component = component;
    checker = new CutChecker(component, context);
    WeightedGraph weights = component.weights();
    sumsError = component.isExact() ? 0 : 4 * UNIT * weights.weight().length * weights.magnitude();
    miss = component.granularity() > 0 ? latticeError(component.granularity()) : 0;
    step = 8 * miss < component.granularity() ? component.granularity() : 0;
  }

  /** Twice the most by which the lemma's coefficients miss multiples of the unit. */
  private double latticeError(double unit) {
    WeightedGraph weights = component.weights();
    double[] degrees = weights.sums(w -> w);
    return 2
        * (sumsError
            + DoubleStream.concat(
                    Arrays.stream(degrees), Arrays.stream(weights.weight()).map(w -> 2 * w))
                .map(value -> Math.abs(Math.fma(-Math.rint(value / unit), unit, value)))
                .sum());
  }

  private double multiples(double reached) {
    return Math.floor(Directed.divideUp(Directed.addUp(reached, 2 * miss), step));
  }

  /** What the lemma can state, if each case reaches that. */
  private double rounded(double reached) {
    return step > 0 && Double.isFinite(reached)
        ? Directed.addUp(Directed.multiplyUp(multiples(reached), step), miss)
        : reached;
  }

  /** Like the tree search, a passage has its bound negated. */
  Passage enumerated(double most) {
    return new Passage(null, ENUMERATE, -most - sumsError, false);
  }

  Passage closing(Subproblem node, Minorant full) {
    Minorant brief = step > 0 && !full.multipliers.squares.isEmpty() ? shortened(full) : full;
    Minorant best = rounded(-brief.bound()) <= rounded(-full.bound()) ? brief : full;
    ProofText items = new Labels(i -> node.names()[i], row -> 0).items(best, new ProofText());
    return new Passage(null, items.line("narrow").toString(), best.bound(), false);
  }

  /** The two cases that follow a node's passage. */
  static List<Passage> pair(Passage own, Subproblem node, int kept, int gone) {
    return own.branch(
        new ProofText().line("pair", node.names()[kept], node.names()[gone]).toString());
  }

  /** It becomes that fact. */
  Lemma lemma(Case found, int fact, Journal journal) {
    Steps tree = steps(found);
    double bound = rounded(tree.reached);
    ProofText opening = statement(bound);
    if (step > 0) {
      opening.line(
          "round",
          fact,
          step,
          Directed.addUp(Directed.multiplyUp(-multiples(tree.reached) - 1, step), miss));
    }
    Arrays.stream(component.vertices()).forEach(i -> opening.line("frame", i, 0.5, 0.5, -1, 1));
    Splice splice =
        new Splice(journal, own -> rounded(-own) <= bound, passage -> wording(passage, fact));
    return new Lemma(
        bound,
        out -> {
          out.write(opening.toString());
          splice.write(tree.first, out);
        });
  }

  private static String wording(Passage passage, int fact) {
    return passage.isNeeded
        ? passage.text
        : passage.text.equals(ENUMERATE)
            ? new ProofText().line(ENUMERATE, fact).toString()
            : new ProofText().line("sum").line("facts", fact, 1) + passage.text;
  }

  private Steps steps(Case found) {
    Subproblem root = Subproblem.root(component);
    double relaxed = Vectors.sum(component.multipliers());
    if (found instanceof Case.Enumerated all) {
      return alone(enumerated(all.most()));
    }
    if (found instanceof Case.Searched tree && tree.bound() < relaxed) {
      return new Steps(Passage.before(tree.steps()), tree.bound() + sumsError);
    }
    if (found instanceof Case.Paired && rounded(relaxed) > component.bound()) {
      Passage first = Passage.before(null);
      double reached = Double.NEGATIVE_INFINITY;
      List<Passage> sides = pair(first, root, 0, 1);
      for (int t = 0; t < sides.size(); t++) {
        Subproblem side = root.merge(0, 1, 1 - 2 * t);
        Passage last = closing(side, checker.check(side, Reason.PLAIN));
        sides.get(t).continueWith(last);
        reached = Math.max(reached, -last.bound);
      }
      return new Steps(first, reached);
    }
    // The signs of the weights alone may be enough.
    Minorant best = checker.check(root, Reason.PLAIN);
    if (relaxed < -best.bound() && rounded(-best.bound()) > rounded(component.bound())) {
      double[] sigma =
          Vectors.plus(component.multipliers(), -0.25, component.weights().sums(w -> w));
      Minorant full = checker.check(root, new Reason.Squares(Vectors.scale(sigma, 2), List.of()));
      best = full.bound() > best.bound() ? full : best;
    }
    return alone(closing(root, best));
  }

  private static Steps alone(Passage passage) {
    return new Steps(passage, -passage.bound);
  }

  private ProofText statement(double bound) {
    Adjacency graph = component.weights().graph();
    int[] names = component.vertices();
    ProofText text = new ProofText().line("lemma").term(-bound, -1, -1);
    for (int e = 0; e < graph.edges(); e++) {
      double w = component.weights().weight()[e];
      text.term(w, names[graph.from[e]], -1)
          .term(w, names[graph.to[e]], -1)
          .term(-2 * w, names[graph.from[e]], names[graph.to[e]]);
    }
    return text;
  }

  /** The same with fewer digits in its squares, which halves the file. */
  private static Minorant shortened(Minorant full) {
    Multipliers fewer = new Multipliers(full.frame.program, true);
    fewer.cuts.addAll(full.multipliers.cuts);
    fewer.cycles.addAll(full.multipliers.cycles);
    for (Multipliers.Gram gram : full.multipliers.squares) {
      double most = Arrays.stream(gram.factor()).mapToDouble(Vectors::maxAbs).max().orElse(1);
      double scale = Math.pow(10, DIGITS - Math.ceil(Math.log10(most)));
      double[][] rows =
          Arrays.stream(gram.factor())
              .map(
                  row ->
                      Arrays.stream(row).map(value -> Math.rint(value * scale) / scale).toArray())
              .toArray(double[][]::new);
      fewer.squares.add(new Multipliers.Gram(gram.variables(), rows));
    }
    return NodeChecker.check(full.frame, fewer);
  }
}
