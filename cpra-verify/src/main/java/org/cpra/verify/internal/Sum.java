package org.cpra.verify.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.cpra.verify.Term;

/**
 * Adds up polynomials that cannot be positive, each rebuilt from its name and its weight. So the
 * sum cannot be positive either, whatever the weights.
 */
final class Sum {
  // One rounding, and a little for those of the error bound itself.
  private static final double UNIT = 1.001 * 0x1p-53;
  // Covers any underflow in a row's norm, or in a product of two rows.
  private static final double LEAST_NORM = 1e-140;
  // Up to here, the next whole number is a double.
  private static final double EXACT = 0x1p52;

  // A gram has no use for more rows than there are variables, and one.
  private static final int SPARE_ROWS = 1000;

  private final Knowledge known;
  private final Words words;
  private final Polynomial inX = new Polynomial();
  private final Polynomial inY = new Polynomial();
  private boolean strict;

  /** A linear polynomial in y that is not negative, or is zero. */
  private record Factor(Polynomial linear, boolean isZero) {}

  private Sum(Knowledge known, Words words) {
    this.known = known;
    this.words = words;
  }

  /** Reads items up to the line with the given first word, and returns their sum in y. */
  static Inequality read(Knowledge known, Words words, String last) {
    Sum sum = new Sum(known, words);
    long items = 0;
    for (String item = words.line(); !item.equals(last); item = words.line()) {
      if (++items > known.patience()) {
        throw words.unreadable("the sum has more items than the limit of " + known.patience());
      }
      switch (item) {
        case "facts" -> sum.facts();
        case "tangent" -> sum.tangent();
        case "support" -> sum.support(known.link(words.index()), words.numbers());
        case "exactly" -> sum.exactly();
        case "product" -> sum.product();
        case "multiple" -> sum.multiple();
        case "square" -> sum.square();
        case "between" -> sum.between();
        case "cycle" -> sum.cycle();
        case "gram" -> sum.gram();
        default -> throw words.unknown(item);
      }
    }
    sum.inY.add(new Polynomial().add(sum.inX, known::merged), known::framed);
    return Inequality.separated(sum.inY, sum.strict, sum::range);
  }

  private Interval range(int i) {
    return known.variable(i).frame().range();
  }

  private Polynomial framed(List<Term> terms) {
    return new Polynomial()
        .add(new Polynomial().add(Polynomial.of(terms), known::merged), known::framed);
  }

  private double weight() {
    double weight = words.number();
    Flaw.unless(weight >= 0, "an inequality has a negative weight");
    return weight;
  }

  private void facts() {
    while (words.hasWord()) {
      Fact fact = known.fact(words.index());
      double weight = fact.sense == Fact.Sense.ZERO ? words.number() : weight();
      strict |= fact.sense == Fact.Sense.BELOW_ZERO && weight > 0;
      inX.add(fact.terms, weight);
    }
  }

  private void tangent() {
    Epigraph function = known.epigraph(words.index());
    double[] sigma = words.numbers();
    inX.add(function.offset(Arrays.stream(sigma).mapToObj(Interval::of).toList()), 1);
    for (int k = 0; k < sigma.length; k++) {
      inX.at(function.arguments().get(k), Term.ONE).add(sigma[k]);
    }
  }

  private void support(Link link, double[] weights) {
    double most = link.most(weights, known);
    Flaw.unless(most < Double.POSITIVE_INFINITY, "the link has no such support");
    // A link that cannot hold has any.
    inX.constant().add(Math.min(-most, Double.MAX_VALUE / 4));
    for (int t = 0; t < link.variables().size(); t++) {
      inX.at(link.variables().get(t), Term.ONE).add(weights[t]);
    }
  }

  private void exactly() {
    ExactSum part = new ExactSum(known, words);
    inX.add(part.read().rounded(), i -> List.of(Term.of(1, i)));
    strict |= part.isStrict;
  }

  private void product() {
    Factor first = factor();
    Factor second = factor();
    inY.addProduct(
        -(first.isZero || second.isZero ? words.number() : weight()), first.linear, second.linear);
  }

  private Factor factor() {
    String word = words.word();
    int index = words.index(word.substring(1));
    if (word.charAt(0) == 'f') {
      Fact fact = known.fact(index);
      return new Factor(framed(Fact.negated(fact.terms)), fact.sense == Fact.Sense.ZERO);
    }
    if (word.charAt(0) != 'l' && word.charAt(0) != 'u') {
      throw words.unknown(word);
    }
    boolean lower = word.charAt(0) == 'l';
    double constant = lower ? -range(index).low() : range(index).high();
    Flaw.unless(Double.isFinite(constant), "a factor is the open end of a range");
    return new Factor(
        Polynomial.of(List.of(Term.of(lower ? 1 : -1, index), Term.of(constant))), false);
  }

  private void multiple() {
    Factor equation = factor();
    Flaw.unless(equation.isZero, "only an equation may have any multiple");
    inY.addProduct(-1, equation.linear, Polynomial.of(known.checked(words.polynomial())));
  }

  private void square() {
    double weight = weight();
    Polynomial root = Polynomial.of(known.checked(words.polynomial()));
    inY.addProduct(-weight, root, root);
  }

  private void between() {
    int i = words.index();
    double below = words.number();
    Flaw.unless(
        known.variable(i).whole() && below == Math.rint(below) && Math.abs(below) < EXACT,
        "the variable can lie between those two values");
    inY.addProduct(
        -weight(),
        framed(List.of(Term.of(1, i), Term.of(-below))),
        framed(List.of(Term.of(1, i), Term.of(-below - 1))));
  }

  /**
   * Σ ±yᵢyⱼ ≤ length − 2 around a cycle with an odd number of minus signs. It holds at the corners
   * of [−1, 1]ⁿ, and so all over it.
   */
  private void cycle() {
    double weight = weight();
    Set<Integer> seen = new HashSet<>();
    boolean odd = false;
    int first = words.index();
    int at = first;
    do {
      Flaw.unless(
          seen.add(at) && range(at).reach() <= 1,
          "a cycle needs different variables, each from -1 to 1");
      String step = words.word();
      if (step.charAt(0) != '+' && step.charAt(0) != '-') {
        throw words.unknown(step);
      }
      int next = words.index(step.substring(1));
      odd ^= step.charAt(0) == '-';
      inY.at(at, next).add(step.charAt(0) == '-' ? -weight : weight);
      at = next;
    } while (words.hasWord());
    Flaw.unless(
        odd && at == first && seen.size() > 2,
        "a cycle must close, after three steps or more and an odd number of minus signs");
    inY.constant().add(weight, 2.0 - seen.size());
  }

  /**
   * −‖Σ yₐ·rowₐ‖². A product of rows with k entries errs by less than k roundings of their norms
   * (Higham, Accuracy and Stability of Numerical Algorithms, section 3.1).
   */
  private void gram() {
    List<Integer> variables = new ArrayList<>();
    while (words.hasWord()) {
      variables.add(known.checked(List.of(Term.of(1, words.indexOrOne()))).get(0).i());
    }
    if (variables.size() > known.variables() + SPARE_ROWS) {
      throw words.unreadable(
          "the gram has more rows than the limit of " + (known.variables() + SPARE_ROWS));
    }
    double[][] rows = new double[variables.size()][];
    double[] norms = new double[rows.length];
    for (int a = 0; a < rows.length; a++) {
      String item = words.line();
      if (!item.equals("r")) {
        throw words.unknown(item);
      }
      rows[a] = words.numbers();
      norms[a] = Math.sqrt(dot(rows[a], rows[a])) + LEAST_NORM;
      for (int b = 0; b <= a; b++) {
        double times = a == b ? 1 : 2;
        inY.at(variables.get(a), variables.get(b))
            .add(dot(rows[a], rows[b]), -times)
            .widen(times * Math.min(rows[a].length, rows[b].length) * UNIT * norms[a] * norms[b]);
      }
    }
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int k = 0; k < Math.min(a.length, b.length); k++) {
      sum += a[k] * b[k];
    }
    return sum;
  }
}
