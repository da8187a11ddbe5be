package org.cpra.maxcut;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.Proof;
import org.cpra.core.certify.Enclosures;
import org.cpra.core.spi.ProofText;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.maxcut.internal.exact.ComponentProof;
import org.cpra.maxcut.internal.exact.ExactSearch;
import org.cpra.maxcut.internal.model.WeightedGraph;
import org.cpra.verify.Minimization;
import org.cpra.verify.Statement;
import org.cpra.verify.Term;

/**
 * A graph or a model as the checker of proofs takes it: a quadratic in bits, to be minimized. It is
 * the constant less a multiple of the weight of a cut.
 *
 * @param sense 1 where the user minimizes, and else −1
 * @param scale that multiple
 * @param bits the user's variables; a model has one more after them, which is 0
 */
record CutStatement(
    String problem,
    int sense,
    double scale,
    int bits,
    boolean hasZero,
    Supplier<List<Term>> objective) {
  static CutStatement of(Graph graph) {
    return new CutStatement(
        "maxcut", -1, 1, graph.vertices().size(), false, () -> onEdges(graph.weights, 0, -1, 2));
  }

  /** A spin is 1 − 2x. */
  static CutStatement of(BinaryModel model) {
    int sense = model.maximize ? -1 : 1;
    return new CutStatement(
        (model.ising ? "ising " : "qubo ") + (model.maximize ? "maximize" : "minimize"),
        sense,
        model.ising ? 2 : 0.5,
        model.linear.length,
        true,
        () -> {
          List<Term> terms =
              model.ising
                  ? onEdges(model.couplings, sense, -2 * sense, 4 * sense)
                  : onEdges(model.couplings, 0, 0, sense);
          terms.add(Term.of(sense * model.constant));
          for (int i = 0; i < model.linear.length; i++) {
            terms.add(Term.of((model.ising ? sense : 0) * model.linear[i]));
            terms.add(Term.of((model.ising ? -2 : 1) * sense * model.linear[i], i));
          }
          return terms;
        });
  }

  /** Σ w·(constant + linear·(xᵢ + xⱼ) + product·xᵢxⱼ), for factors that are powers of two. */
  private static List<Term> onEdges(WeightedGraph weights, int constant, int linear, int product) {
    Adjacency graph = weights.graph();
    List<Term> terms = new ArrayList<>();
    for (int e = 0; e < graph.edges(); e++) {
      double w = weights.weight()[e];
      Stream.of(
              Term.of(constant * w),
              Term.of(linear * w, graph.from[e]),
              Term.of(linear * w, graph.to[e]),
              new Term(product * w, graph.from[e], graph.to[e]))
          .filter(term -> term.coefficient() != 0)
          .forEach(terms::add);
    }
    return terms;
  }

  Statement statement() {
    Minimization part = new Minimization();
    for (int i = 0; i < variables(); i++) {
      part.variable(0, i < bits ? 1 : 0, true);
    }
    part.minimize(objective.get());
    return new Statement(problem, List.of(part), bounds -> sense * bounds[0] + 0);
  }

  private int variables() {
    return bits + (hasZero ? 1 : 0);
  }

  /**
   * Adds up the components' lemmas, which are the facts from 1 on. The error is what the reduction
   * to a graph may have lost, and the values are the user's at the answer.
   */
  Proof proof(ExactSearch.Lemmas parts, double error, IntUnaryOperator values) {
    List<ComponentProof.Lemma> lemmas = parts.all();
    Enclosures sum = new Enclosures(1);
    objective.get().stream()
        .filter(term -> term.i() == Term.ONE)
        .forEach(term -> sum.add(0, term.coefficient()));
    lemmas.forEach(lemma -> sum.add(0, -scale, lemma.bound()));
    sum.add(0, -scale, (hasZero ? error : 0) + parts.error());
    double bound = sum.lower(0);
    ProofText last = hasZero ? new ProofText().line("frame", bits, 0, 0, 0, 0) : new ProofText();
    last.line("sum").line("facts", 0, 1);
    IntStream.rangeClosed(1, lemmas.size()).forEach(fact -> last.numbers(fact, scale));
    last.line("narrow").line("leaf").line("point");
    int one = problem.startsWith("ising") ? -1 : 1;
    IntStream.range(0, variables())
        .forEach(i -> last.numbers(i < bits && values.applyAsInt(i) == one ? 1 : 0));
    return new Proof(
        problem,
        sense * bound + 0,
        out -> {
          out.write(new ProofText().line("claim", variables(), 0, bound).toString());
          for (ComponentProof.Lemma lemma : lemmas) {
            lemma.steps().writeTo(out);
          }
          out.write(last.toString());
        });
  }
}
