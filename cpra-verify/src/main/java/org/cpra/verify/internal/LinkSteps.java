package org.cpra.verify.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cpra.verify.Term;

/** The steps of a restatement that add links. */
record LinkSteps(
    Problem given, Problem restated, Identities identities, List<Interval> ranges, Words words) {
  static final List<String> NAMES =
      List.of("call", "exp", "log", "entropy", "perspective", "monomial", "cone");

  private static final String OTHER = "a variable is not what the link needs";

  void take(String step) {
    restated.links.add(
        switch (step) {
          case "call" -> call(words.index(), variable(), variable());
          case "exp", "log" -> {
            int x = variable();
            Flaw.unless(
                step.equals("exp") || ranges.get(x).low() > 0, "a logarithm may have no value");
            yield new FunctionLink(restated.free(false), Elementary.named(step), x);
          }
          case "entropy" -> entropy(link(), variable());
          case "perspective" -> perspective(link(), variable(), variable(), variable());
          case "monomial" -> monomial(words.index(), variable());
          default -> cone(words.index(), words.rational(), variable(), variable());
        });
  }

  private int variable() {
    int i = words.index();
    Flaw.unless(i < restated.variables.size(), "there is no such variable");
    return i;
  }

  private FunctionLink link() {
    int g = words.index();
    Flaw.unless(
        g < restated.links.size() && restated.links.get(g) instanceof FunctionLink,
        "there is no such link of a function");
    return (FunctionLink) restated.links.get(g);
  }

  private void require(int variable, ExactPolynomial value) {
    identities.requireEqual(identities.own(variable), value, OTHER);
  }

  private ExactPolynomial product(int i, int j) {
    return identities.own(i).times(identities.own(j));
  }

  private Link call(int n, int z, int x) {
    Elementary f = given.call(n);
    require(z, identities.given(n));
    require(x, identities.given(given.node(n).first()));
    return new FunctionLink(z, f, x);
  }

  private Link entropy(FunctionLink link, int z) {
    boolean isLog =
        link.f().kind() == Elementary.Kind.LOG || link.f().kind() == Elementary.Kind.LOG0;
    Flaw.unless(
        isLog || link.f().kind() == Elementary.Kind.EXP,
        "the link is no logarithm and no exponential");
    require(z, product(link.value(), link.argument()));
    return new FunctionLink(z, Elementary.named("xlogx"), isLog ? link.argument() : link.value());
  }

  private Link perspective(FunctionLink base, int z, int p, int y) {
    require(z, product(base.value(), y));
    require(p, product(base.argument(), y));
    return new Cones.Scaled(List.of(z, p, y), base);
  }

  private Link monomial(int n, int z) {
    given.node(n);
    Factors factors = new Factors(given, n);
    require(z, new ExactPolynomial().plus(identities.given(n), factors.sign));
    List<Integer> variables = new ArrayList<>(List.of(z));
    List<Rational> powers = new ArrayList<>(List.of(Rational.ONE.negated()));
    factors.exponents.forEach(
        (base, exponent) -> {
          variables.add(variable());
          require(variables.get(powers.size()), identities.given(base));
          powers.add(exponent);
        });
    powers.add(powers.stream().reduce(Rational.ZERO, Rational::plus).negated());
    boolean isMean =
        factors.exponents.values().stream().allMatch(a -> a.sign() > 0)
            && powers.get(variables.size()).below() >= -Cones.EXCESS;
    return new Cones.Mean(
        variables,
        powers.stream().map(b -> isMean ? b.range() : b.negated().range()).toList(),
        isMean ? factors.logFactor : factors.logFactor.negated());
  }

  private Link cone(int n, Rational scale, int z, int y) {
    Node node = given.node(n);
    boolean isRoot = node.operation() == Node.Operation.SQRT;
    Flaw.unless(
        isRoot ? z == y : node.operation() == Node.Operation.QUOTIENT,
        "the node is no root and no quotient");
    require(y, identities.given(isRoot ? n : node.second()));
    List<Integer> variables = new ArrayList<>(List.of(z, y));
    List<Double> squares = new ArrayList<>(List.of(words.number()));
    ExactPolynomial zero = product(z, y);
    while (words.hasWord()) {
      int u = variable();
      variables.add(u);
      zero.add(product(u, u), Rational.of(-squares.get(squares.size() - 1)));
      squares.add(words.number());
    }
    Flaw.unless(squares.stream().allMatch(c -> c >= 0), "a square has a negative weight");
    identities.requireEqual(
        zero.add(Rational.of(-squares.get(squares.size() - 1))),
        new ExactPolynomial()
            .add(identities.ofGiven(ExactPolynomial.of(given.facts(n).get(0))), scale),
        "the cone is not the node's fact");
    return new Cones.Rotated(variables, squares);
  }

  /** From now on a monomial is a multiple of the exponential of a sum of logarithms. */
  void logarithms(int n) {
    given.node(n);
    Factors factors = new Factors(given, n);
    FunctionLink exp = link();
    Flaw.unless(
        exp.f().kind() == Elementary.Kind.EXP && factors.factor.isPresent(),
        "the node is no such exponential");
    ExactPolynomial sum = new ExactPolynomial();
    factors.exponents.forEach(
        (base, exponent) -> {
          FunctionLink log = link();
          Flaw.unless(log.f().kind() == Elementary.Kind.LOG, "the link is no logarithm");
          require(log.argument(), identities.given(base));
          sum.add(identities.own(log.value()), exponent);
        });
    require(exp.argument(), sum);
    identities.replace(n, ExactPolynomial.of(factors.factor.orElseThrow(), exp.value()));
  }

  /** What is zero since each term of a sum of exponentials has its share of the whole. */
  ExactPolynomial shares(int n) {
    Flaw.unless(given.is(n, Node.Operation.LOG), "the node is no logarithm");
    Map<Integer, Rational> unused = new HashMap<>(given.exponentials(given.node(n).first()));
    Flaw.unless(!unused.isEmpty(), "the node's operand is no sum of exponentials");
    ExactPolynomial sum = ExactPolynomial.of(Rational.ONE.negated());
    while (!unused.isEmpty()) {
      int term = words.indexOrOne();
      FunctionLink share = link();
      Flaw.unless(
          unused.containsKey(term) && share.f().kind() == Elementary.Kind.EXP,
          "the sum has no such term");
      require(
          share.argument(),
          (term == Term.ONE ? new ExactPolynomial() : identities.given(given.node(term).first()))
              .plus(identities.given(n), -1));
      sum.add(identities.own(share.value()), Objects.requireNonNull(unused.remove(term)));
    }
    return sum;
  }
}
