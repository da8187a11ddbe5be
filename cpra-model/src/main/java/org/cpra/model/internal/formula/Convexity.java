package org.cpra.model.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.cpra.core.internal.curve.Curves;
import org.cpra.core.internal.curve.RealPower;
import org.cpra.core.internal.program.CurveLink;
import org.cpra.core.internal.program.Link;
import org.cpra.core.internal.program.Perspective;
import org.cpra.core.internal.program.PowerCone;
import org.cpra.core.internal.program.QuadraticCone;
import org.cpra.core.spi.ProofText;
import org.cpra.model.internal.Draft;

/**
 * Gives back the convexity that lifting, factor by factor, would hide: that of monomials, norms,
 * quotients of squares, perspectives, and logarithms of sums of exponentials. Each gets a link that
 * the rows imply, and whose planes then close a convex model without a spatial branch.
 */
record Convexity(
    Draft draft, Algebra algebra, Expansion expansion, Lifting lifting, Calls calls, Graph graph) {
  /** After all formulas have been expanded. */
  void recognize(List<Formula> formulas) {
    Set<Formula> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Set<Formula> tops = Collections.newSetFromMap(new IdentityHashMap<>());
    List<Formula> nodes = new ArrayList<>();
    tops.addAll(formulas);
    formulas.forEach(
        formula ->
            formula.walk(
                seen::contains,
                node -> {
                  seen.add(node);
                  nodes.add(node);
                }));
    Collections.reverse(nodes);
    for (Formula node : nodes) {
      boolean isMultiple = node instanceof Formula.Sum && node.operands().size() == 1;
      if (isMultiple ? tops.contains(node) : !Signomial.isFactored(node)) {
        tops.addAll(node.operands());
      }
      Polynomial value = expansion.isConstant(node) ? null : expansion.known(node).orElse(null);
      if (value == null || isMultiple) {
        continue;
      }
      boolean isCone = addCone(node, value);
      if (node instanceof Formula.Call call && call.is(Curves.LOG)) {
        addShares(call, value);
      } else if (!isCone && tops.contains(node) && Signomial.isFactored(node)) {
        addMonomial(node, value);
      }
    }
    List.copyOf(calls.arguments.keySet()).forEach(this::addPerspective);
  }

  private void add(Link link, Consumer<ProofText> step) {
    draft.links.add(link);
    draft.steps.add(step);
  }

  private void addMonomial(Formula node, Polynomial value) {
    Signomial form = new Signomial(node);
    List<Formula> bases = form.bases(graph);
    if (!form.isUsable()
        || !form.exponents.values().stream().allMatch(Fraction::isDouble)
        || !bases.stream().allMatch(base -> mayBeBase(base, form))) {
      return;
    }
    double[] exponents =
        bases.stream().map(form.exponents::get).mapToDouble(Fraction::nearest).toArray();
    double rest = form.exponents.values().stream().reduce(Fraction.ONE, Fraction::minus).nearest();

    int[] variables = new int[bases.size() + 1];
    Optional<Link> cone =
        bases.size() == 1 && isPlain(node, exponents[0])
            ? Optional.empty()
            : PowerCone.of(variables, exponents, rest, form.logFactor);
    if (cone.isPresent()) {
      Arrays.setAll(
          variables,
          t ->
              lifting.variable(
                  t == 0
                      ? algebra.times(Fraction.of(form.sign), value)
                      : expansion.known(bases.get(t - 1)).orElseThrow()));
      int number = graph.number(node);
      add(
          cone.get(),
          text ->
              text.line("monomial", number)
                  .numbers(Arrays.stream(variables).asDoubleStream().toArray()));
    }
  }

  /** One link, and squares of squares, are convex as they stand. */
  private static boolean isPlain(Formula power, double exponent) {
    boolean isLink =
        power instanceof Formula.Call call && call.curve().equals(new RealPower(exponent));
    return isLink || (exponent >= 1 && Math.scalb(1.0, Math.getExponent(exponent)) == exponent);
  }

  /** Of a whole power, only if it is surely not negative, as it seldom turns out so. */
  private boolean mayBeBase(Formula base, Signomial form) {
    double exponent = form.exponents.getOrDefault(base, Fraction.ZERO).nearest();
    return expansion
        .known(base)
        .map(lifting::range)
        .filter(range -> range.low() >= 0 || exponent < 0 || exponent % 1 != 0)
        .isPresent();
  }

  /**
   * Says whether the node is a root or a quotient of squares, or a quotient of two parallel sums.
   */
  private boolean addCone(Formula node, Polynomial value) {
    boolean isRoot = node instanceof Formula.Call call && call.is(Curves.SQRT);
    if (!isRoot
        && !(node instanceof Formula.Quotient quotient
            && !expansion.isConstant(quotient.bottom()))) {
      return false;
    }
    Polynomial bottom = isRoot ? value : expansion.of(node.operands().get(1));
    Polynomial top = expansion.of(node.operands().get(0));
    Optional<Fraction> shift =
        top.degree() == 0
            ? Optional.of(Fraction.ZERO)
            : Calls.multiple(bottom.withoutConstant(), top);
    Polynomial rest = algebra.minus(top, algebra.times(shift.orElse(Fraction.ZERO), bottom));
    if (!isRoot && rest.degree() == 0 && !rest.terms().isEmpty()) {
      Fraction scale = rest.terms().values().iterator().next().inverse();
      boolean keepsSize = scale.inverse().isDouble() && scale.sign() > 0;
      Polynomial z = algebra.minus(value, Polynomial.of(shift.orElse(Fraction.ZERO), List.of()));
      addCone(
          node,
          keepsSize ? Fraction.ONE : scale,
          List.of(keepsSize ? z : algebra.times(scale, z), bottom),
          new double[] {keepsSize ? rest.constant() : 1});
      return true;
    }
    List<Share<Fraction>> terms = expansion.terms(node.operands().get(0));
    List<Polynomial> parts = new ArrayList<>(List.of(value, bottom));
    List<Fraction> weights = new ArrayList<>();
    Fraction constant = Fraction.ZERO;
    for (Share<Fraction> term : terms) {
      if (term.formula() instanceof Formula.Constant number) {
        constant = constant.plus(term.weight().times(Fraction.of(number.value())));
      } else {
        weights.add(term.weight());
        root(term.formula()).ifPresent(parts::add);
      }
    }
    weights.add(constant);
    boolean suits =
        parts.size() == weights.size() + 1
            && parts.size() > 2
            && weights.stream().allMatch(c -> c.isDouble() && c.sign() >= 0);
    if (suits) {
      addCone(node, Fraction.ONE, parts, weights.stream().mapToDouble(Fraction::nearest).toArray());
    }
    return suits;
  }

  private Optional<Polynomial> root(Formula square) {
    List<Optional<Polynomial>> factors = square.operands().stream().map(expansion::known).toList();
    boolean isSquare =
        square instanceof Formula.Power power
            ? power.exponent() == 2
            : square instanceof Formula.Times && factors.get(0).equals(factors.get(1));
    return isSquare ? factors.get(0) : Optional.empty();
  }

  private void addCone(Formula node, Fraction scale, List<Polynomial> parts, double[] squares) {
    int[] variables = parts.stream().mapToInt(lifting::variable).toArray();
    int number = graph.number(node);
    add(
        new QuadraticCone(variables, squares),
        text -> {
          text.line("cone", number).word(scale.toString()).numbers(variables[0], variables[1]);
          IntStream.range(2, variables.length)
              .forEach(k -> text.numbers(squares[k - 2], variables[k]));
          text.numbers(squares[squares.length - 1]);
        });
  }

  /** z = log Σ c exp u is also Σ c exp(u − z) = 1. */
  private void addShares(Formula.Call log, Polynomial z) {
    IdentityHashMap<Formula, Fraction> terms = new IdentityHashMap<>();
    Fraction constant = Fraction.ZERO;
    for (Share<Fraction> term : expansion.terms(log.argument())) {
      if (term.formula() instanceof Formula.Constant number) {
        constant = constant.plus(term.weight().times(Fraction.of(number.value())));
      } else if (term.formula() instanceof Formula.Call call
          && call.is(Curves.EXP)
          && term.weight().sign() > 0) {
        terms.put(call, term.weight());
      } else {
        return;
      }
    }
    if (constant.sign() < 0 || terms.isEmpty()) {
      return;
    }
    StringBuilder step = new StringBuilder("shares " + graph.number(log));
    Algebra.Accumulator sum = algebra.sum().add(Fraction.of(-1), List.of());
    if (constant.sign() > 0) {
      sum.add(constant, share(Polynomial.of(0), z, step.append(" one")));
    }
    for (Formula term :
        terms.keySet().stream().sorted(Comparator.comparingInt(graph::number)).toList()) {
      sum.add(
          Objects.requireNonNull(terms.get(term)),
          share(expansion.of(term.operands().get(0)), z, step.append(" " + graph.number(term))));
    }
    lifting.require(step.toString(), sum.build(), 0);
  }

  private Polynomial share(Polynomial exponent, Polynomial z, StringBuilder step) {
    Polynomial share = calls.further(Curves.EXP, algebra.minus(exponent, z));
    step.append(" " + calls.linkOf(share));
    return share;
  }

  /** For f(a·p/y + b) in a product with y; or for log(a·p/y) in a product with p. */
  private void addPerspective(int g) {
    CurveLink link = (CurveLink) draft.links.get(g);
    Polynomial argument = Objects.requireNonNull(calls.arguments.get(g));
    Polynomial own = argument.withoutConstant();
    Calls.Ratio ratio =
        own.degree() == 1 && own.terms().size() == 1 ? calls.ratios.get(Calls.index(own)) : null;
    if (ratio == null || ratio.bottom().degree() == 0) {
      return;
    }
    Fraction a = own.terms().values().iterator().next();
    Polynomial v = Polynomial.variable(link.value());
    Optional<Polynomial> withBottom = product(v, ratio.bottom());
    Optional<Polynomial> withTop =
        link.curve().equals(Curves.LOG) && own.equals(argument)
            ? product(v, ratio.top())
            : Optional.empty();
    if (withBottom.isEmpty() && withTop.isEmpty()) {
      return;
    }
    int y = lifting.variable(ratio.bottom());
    int p =
        lifting.let(algebra.times(Polynomial.variable(link.argument()), Polynomial.variable(y)));
    Polynomial linear =
        algebra
            .sum()
            .add(a, ratio.top())
            .add(argument.terms().getOrDefault(List.of(), Fraction.ZERO), List.of(y))
            .build();
    String multiple = "multiple " + ratio.node() + " " + a + " ";
    lifting.require(multiple + "one", algebra.minus(Polynomial.variable(p), linear), 0);
    withBottom.ifPresent(product -> addPerspective(g, lifting.variable(product), p, y));
    if (withTop.isPresent()) {
      Polynomial entropy = calls.entropy(link.value());
      int z = lifting.let(algebra.times(entropy, Polynomial.variable(y)));
      lifting.require(
          multiple + link.value(),
          algebra.minus(Polynomial.variable(z), algebra.times(a, withTop.get())),
          0);
      addPerspective(calls.linkOf(entropy), z, p, y);
    }
  }

  /** In the form in which the rows have it, if they do. */
  private Optional<Polynomial> product(Polynomial v, Polynomial factor) {
    return lifting.forms(factor).stream()
        .map(form -> algebra.times(v, form))
        .filter(product -> product.degree() == 2 && lifting.hasAll(product))
        .findFirst();
  }

  private void addPerspective(int g, int z, int p, int y) {
    add(
        new Perspective(new int[] {z, p, y}, (CurveLink) draft.links.get(g)),
        text -> text.line("perspective", g, z, p, y));
  }
}
