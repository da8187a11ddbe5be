package org.cpra.maxcut.internal.exact;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cpra.core.certify.Directed;
import org.cpra.core.spi.ProofText;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.internal.bound.Minorant;
import org.cpra.global.internal.bound.Multipliers;
import org.cpra.global.internal.bound.NodeChecker;
import org.cpra.global.internal.proof.Labels;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.maxcut.internal.model.Component;
import org.cpra.maxcut.internal.model.WeightedGraph;

/**
 * The lemma that no cut of one component exceeds a bound, as steps of a proof file. A vertex's
 * variable is its side, 0 or 1, and its frame makes that a spin.
 */
public final class ComponentProof {
  private static final double UNIT = 0x1p-53;
  private static final int DIGITS = 7;

  private final Component component;
  private final int fact;
  private final CutChecker checker;
  private final double step;
  private final double sumsError;
  private final List<String> tree = new ArrayList<>();
  private final ProofText opening = new ProofText();
  private final double bound;

  /** The root is that of the component's search, or a new one. The lemma becomes the given fact. */
  ComponentProof(Component component, Case root, int fact, SolveContext context) {
    this.component = component;
    this.fact = fact;
    checker = new CutChecker(component, context);
    WeightedGraph weights = component.weights();
    step = component.granularity();
    sumsError = component.isExact() ? 0 : 4 * UNIT * weights.weight().length * weights.magnitude();
    root.offer(
        Vectors.sum(component.multipliers()),
        new Case.Squares(
            Vectors.scale(Vectors.plus(component.multipliers(), -0.25, weights.sums(w -> w)), 2),
            List.of()));
    double reached = prove(Subproblem.root(component, null), component.vertices(), root);
    double miss = step > 0 ? latticeError() : 0;
    double steps = Math.floor(Directed.divideUp(Directed.addUp(reached, 2 * miss), step));
    boolean rounds = 8 * miss < step;
    bound = rounds ? Directed.addUp(Directed.multiplyUp(steps, step), miss) : reached;
    state();
    if (rounds) {
      opening.line(
          "round", fact, step, Directed.addUp(Directed.multiplyUp(-steps - 1, step), miss));
    }
    Arrays.stream(component.vertices()).forEach(i -> opening.line("frame", i, 0.5, 0.5, -1, 1));
  }

  public double bound() {
    return bound;
  }

  public void writeTo(Writer out) throws IOException {
    out.write(opening.toString());
    for (String text : tree) {
      out.write(text);
    }
  }

  private void state() {
    Adjacency graph = component.weights().graph();
    int[] names = component.vertices();
    opening.line("lemma").term(-bound, -1, -1);
    for (int e = 0; e < graph.edges(); e++) {
      double w = component.weights().weight()[e];
      opening
          .term(w, names[graph.from[e]], -1)
          .term(w, names[graph.to[e]], -1)
          .term(-2 * w, names[graph.from[e]], names[graph.to[e]]);
    }
  }

  /** Twice the most by which the lemma's coefficients miss multiples of the step. */
  private double latticeError() {
    WeightedGraph weights = component.weights();
    double[] degrees = weights.sums(w -> w);
    return 2
        * (sumsError
            + DoubleStream.concat(
                    Arrays.stream(degrees), Arrays.stream(weights.weight()).map(w -> 2 * w))
                .map(value -> Math.abs(Math.fma(-Math.rint(value / step), step, value)))
                .sum());
  }

  /**
   * Writes the node's steps, given its vertices' variables, and returns the bound that they prove.
   */
  private double prove(Subproblem node, int[] names, Case record) {
    if (record.children.isEmpty() || record.bound <= component.bound() || record.bound < limit()) {
      ProofText text = new ProofText();
      double reached = close(node, names, record, text);
      tree.add(text.line("leaf").toString());
      return reached;
    }
    tree.add(new ProofText().line("pair", names[record.kept], names[record.gone]).toString());
    int[] fewer =
        IntStream.range(0, names.length).filter(i -> i != record.gone).map(i -> names[i]).toArray();
    double same =
        prove(node.merge(record.kept, record.gone, 1, null), fewer, record.children.get(0));
    return Math.max(
        same, prove(node.merge(record.kept, record.gone, -1, null), fewer, record.children.get(1)));
  }

  /** Any bound below this gives the component's. */
  private double limit() {
    return step > 0
        ? Math.floor(component.bound() / step + UNIT * 8 * component.bound() / step) * step
            + step
            - 4 * sumsError
        : component.bound();
  }

  private double close(Subproblem node, int[] names, Case record, ProofText text) {
    if (record.reason instanceof Case.Enumerated) {
      text.line("enumerate", fact);
      return record.bound + sumsError;
    }
    // The signs of the weights alone may be enough.
    Minorant best = checker.check(node, Case.PLAIN);
    if (record.bound < -best.bound() && -best.bound() >= limit()) {
      Minorant full = checker.check(node, record.reason);
      Minorant brief = full.multipliers.squares.isEmpty() ? full : shortened(full);
      best = -brief.bound() < limit() ? brief : full.bound() > best.bound() ? full : best;
    }
    new Labels(i -> names[i], row -> fact).sum(best, text).line("narrow");
    return -best.bound();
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
