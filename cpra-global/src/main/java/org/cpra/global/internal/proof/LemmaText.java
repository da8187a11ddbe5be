package org.cpra.global.internal.proof;

import static org.cpra.core.spi.Row.NONE;

import java.util.stream.Stream;
import org.cpra.core.internal.program.CurveLink;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.Propagator;
import org.cpra.core.spi.ProofText;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.bound.BitProducts;
import org.cpra.global.internal.bound.Lemma;
import org.cpra.global.internal.bound.ProbedLemma;
import org.cpra.global.internal.bound.SplitLemma;

/**
 * Writes a lemma: the case that its row fails, refuted in each of the cases that it rests on.
 *
 * @param row has the next number, which within that case is its denial's
 * @param variables those of the program
 */
record LemmaText(Labels labels, Row row, int variables) {
  ProofText of(Lemma lemma) {
    ProofText text = terms(row, new ProofText().line("lemma")).term(-row.limit(), NONE, NONE);
    if (lemma instanceof SplitLemma split) {
      return write(split, text);
    }
    if (lemma instanceof BitProducts.Flower flower) {
      return write(flower, text);
    }
    return write((ProbedLemma) lemma, text);
  }

  private ProofText terms(Row polynomial, ProofText text) {
    for (int t = 0; t < polynomial.size(); t++) {
      text.term(
          polynomial.value(t), labels.of(polynomial.first(t)), labels.of(polynomial.second(t)));
    }
    return text;
  }

  private ProofText write(SplitLemma lemma, ProofText text) {
    int denial = labels.of(row);
    terms(lemma.form(), text.line("let")).line("split", labels.of(variables), lemma.below());
    for (int side = 0; side < 2; side++) {
      SplitLemma.Case sum = lemma.cases().get(side);
      text.line("sum")
          .line("facts", denial, sum.weight(), denial + 1, side == 0 ? sum.split() : -sum.split());
      for (int r = 0; r < sum.multiples().length; r++) {
        text.numbers(labels.of(sum.rows().get(r)), sum.multiples()[r]);
      }
      text.line("narrow").line("leaf");
    }
    return text;
  }

  private ProofText write(ProbedLemma lemma, ProofText text) {
    Domain.Side split = lemma.probes().get(0).side();
    text.line("split", labels.of(split.variable()), split.at());
    for (ProbedLemma.Probed side : lemma.probes()) {
      text.line("rows");
      for (Propagator.Inference step : side.steps()) {
        if (step instanceof Propagator.Deduction byRow) {
          text.numbers(labels.of(byRow.row()));
        } else {
          ProofWriter.write((CurveLink.Narrowing) step, text).line("rows");
        }
      }
      text.numbers(labels.of(row)).line("leaf");
    }
    return text;
  }

  /** Either a bit of the centre is 0, and with it a petal; or the centre is 1. */
  private ProofText write(BitProducts.Flower flower, ProofText text) {
    double[] steps =
        Stream.concat(flower.definitions().stream(), Stream.of(row))
            .mapToDouble(labels::of)
            .toArray();
    for (int bit : flower.centre().bits()) {
      text.line("split", labels.of(bit), 0).line("rows", steps).line("leaf");
    }
    return text.line("rows", steps).line("leaf");
  }
}
