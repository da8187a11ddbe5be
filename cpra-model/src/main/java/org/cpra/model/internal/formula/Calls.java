package org.cpra.model.internal.formula;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cpra.core.Curve;
import org.cpra.core.UnsuitableProblemException;
import org.cpra.core.internal.curve.Curves;
import org.cpra.core.internal.curve.Entropy;
import org.cpra.core.internal.curve.Logarithm;
import org.cpra.core.internal.program.CurveLink;
import org.cpra.model.internal.Draft;

/**
 * A further variable for each quotient and each call of a function. A quotient, a root and an
 * absolute value have quadratic equations; any other call has only its link (Latorre and Gao,
 * arXiv:1302.4141). Proofs of version 1 are about a form without links.
 */
final class Calls {
  private final Draft draft;
  private final Algebra algebra;
  private final Lifting lifting;

  private final Map<Integer, Integer> links = new HashMap<>();

  /** Each by its variable. */
  final Map<Integer, Ratio> ratios = new HashMap<>();

  /** For each link of a function, by its number: its argument, before that got a variable. */
  final Map<Integer, Polynomial> arguments = new TreeMap<>();

  /** A quotient's node and operands. */
  record Ratio(int node, Polynomial top, Polynomial bottom) {}

  Calls(Draft draft, Algebra algebra, Lifting lifting) {
    this.draft = draft;
    this.algebra = algebra;
    this.lifting = lifting;
  }

  /** z with z·bottom = top, for that node. A divisor that may vanish gets a variable to split. */
  Polynomial quotient(int node, Polynomial top, Polynomial bottom) {
    boolean mayVanish = !algebra.rounds && !lifting.range(bottom).excludesZero();
    Polynomial divisor =
        bottom.degree() > 1 && !algebra.rounds
            ? Polynomial.variable(lifting.variable(bottom))
            : bottom.degree() > 1 || mayVanish ? lifting.name(bottom) : bottom;
    ToDoubleFunction<double[]> above = top.function();
    ToDoubleFunction<double[]> below = bottom.function();
    return lifting.define(
        List.of(top, bottom),
        () -> take(node, x -> above.applyAsDouble(x) / below.applyAsDouble(x)),
        z -> {
          ratios.put(index(z), new Ratio(node, top, bottom));
          defining(node, 0, algebra.minus(algebra.times(z, divisor), top));
        });
  }

  /** z ≥ 0 with z² = the argument. */
  Polynomial root(int node, Polynomial argument) {
    Polynomial square = algebra.rounds ? argument : Polynomial.variable(lifting.variable(argument));
    return notNegative(
        call(
            node,
            Curves.SQRT,
            square,
            z -> defining(node, 0, algebra.minus(algebra.times(z, z), square))));
  }

  /** z with (z − u)(z + u) = 0, and neither factor negative, for a single term u. */
  Polynomial size(int node, Polynomial term) {
    Polynomial u = algebra.rounds ? term : Polynomial.variable(lifting.variable(term));
    return notNegative(
        call(
            node,
            Curves.ABS,
            u,
            z -> {
              defining(node, 0, algebra.minus(algebra.times(z, z), algebra.times(u, u)));
              defining(node, 1, algebra.minus(z, u));
              defining(node, 2, algebra.plus(z, 1, u));
            }));
  }

  /** z = f(argument), and nothing else. */
  Polynomial link(int node, Curve curve, Polynomial argument) {
    if (algebra.rounds) {
      throw new UnsuitableProblemException(
          "no proof of version 1 can be about a formula with " + curve.name());
    }
    draft.needsLinks = true;
    int x = lifting.variable(argument);
    return call(
        node,
        curve,
        Polynomial.variable(x),
        z -> {
          arguments.put(draft.links.size() - 1, argument);
        });
  }

  private Polynomial call(int node, Curve curve, Polynomial argument, Consumer<Polynomial> tie) {
    ToDoubleFunction<double[]> inner = argument.function();
    return lifting.define(
        List.of(curve, argument),
        () -> take(node, x -> curve.value(inner.applyAsDouble(x))),
        z -> {
          if (!algebra.rounds) {
            add(new CurveLink(index(z), curve, index(argument)));
            draft.steps.add(text -> text.line("call", node, index(z), index(argument)));
          }
          tie.accept(z);
        });
  }

  /** The value of a product's node, with p in the place of each (p/q)·q. */
  Polynomial cancelled(int node, Polynomial product) {
    Polynomial result = product;
    List<String> words = new ArrayList<>();
    for (int z : algebra.rounds || ratios.isEmpty() ? Set.<Integer>of() : product.variables()) {
      Ratio ratio = ratios.get(z);
      if (ratio == null) {
        continue;
      }
      for (Polynomial bottom : lifting.forms(ratio.bottom)) {
        Polynomial whole = algebra.times(Polynomial.variable(z), bottom);
        Optional<Fraction> weight = multiple(whole, result).filter(any -> bottom.degree() > 0);
        if (weight.isPresent()) {
          result =
              algebra
                  .sum()
                  .add(Fraction.ONE, result)
                  .add(weight.get(), algebra.minus(ratio.top, whole))
                  .build();
          words.add(ratio.node + " " + weight.get());
        }
      }
    }
    Polynomial value = result;
    if (!words.isEmpty()) {
      draft.steps.add(
          text ->
              value.writeTo(text.line("cancel", node, words.size()).word(String.join(" ", words))));
    }
    return value;
  }

  /**
   * With one variable in the place of each u·log u. So too for u·exp u, which is v·log v for v =
   * exp u, if u has an open range: the product alone would have no bound there.
   */
  Polynomial withEntropies(Polynomial polynomial) {
    Polynomial result = polynomial;
    for (int v : arguments.isEmpty() ? Set.<Integer>of() : polynomial.variables()) {
      Polynomial argument = arguments.get(links.getOrDefault(v, NONE));
      if (argument == null) {
        continue;
      }
      Curve curve = link(v).curve();
      boolean isOpenExp =
          curve.equals(Curves.EXP) && Double.isInfinite(lifting.range(argument).abs().high());
      for (Polynomial u :
          curve instanceof Logarithm || isOpenExp
              ? lifting.forms(argument)
              : List.<Polynomial>of()) {
        Polynomial value = Polynomial.variable(v);
        Optional<Fraction> weight =
            multiple(algebra.times(isOpenExp ? u.withoutConstant() : u, value), result);
        if (weight.isPresent()) {
          Polynomial change = algebra.minus(entropy(v), algebra.times(u, value));
          result = algebra.sum().add(Fraction.ONE, result).add(weight.get(), change).build();
        }
      }
    }
    return result;
  }

  private CurveLink link(int value) {
    return (CurveLink) draft.links.get(linkOf(Polynomial.variable(value)));
  }

  /** The factor with which the whole has all terms of the part. */
  static Optional<Fraction> multiple(Polynomial part, Polynomial whole) {
    Set<Fraction> factors =
        part.terms().entrySet().stream()
            .map(
                term ->
                    whole
                        .terms()
                        .getOrDefault(term.getKey(), Fraction.ZERO)
                        .times(term.getValue().inverse()))
            .collect(Collectors.toSet());
    return factors.stream().findAny().filter(factor -> factors.size() == 1 && factor.sign() != 0);
  }

  /** The product of a logarithm's or an exponential's variable with its argument. */
  Polynomial entropy(int v) {
    CurveLink base = link(v);
    int number = linkOf(Polynomial.variable(v));
    return lifting.define(
        List.of(new Entropy(), v),
        () ->
            lifting.let(
                algebra.times(Polynomial.variable(v), Polynomial.variable(base.argument()))),
        z -> {
          add(
              new CurveLink(
                  index(z),
                  new Entropy(),
                  base.curve() instanceof Logarithm ? base.argument() : v));
          draft.steps.add(text -> text.line("entropy", number, index(z)));
        });
  }

  /**
   * An exponential, or the logarithm of what is surely positive, where the formula has no node for
   * it.
   */
  Polynomial further(Curve curve, Polynomial argument) {
    int x = lifting.variable(argument);
    return lifting.define(
        List.of("further", curve, x),
        () -> {
          draft.steps.add(text -> text.line(curve.name(), x));
          return draft.addFurther(values -> curve.value(values[x]));
        },
        z -> add(new CurveLink(index(z), curve, x)));
  }

  private void add(CurveLink link) {
    links.put(link.value(), draft.links.size());
    draft.links.add(link);
  }

  /** The number of the link that gives a variable its value. */
  int linkOf(Polynomial value) {
    return Objects.requireNonNull(links.get(index(value)));
  }

  /**
   * A monomial as a multiple of exp Σ a log x. That needs no product, and for negative exponents is
   * convex piece by piece. Empty unless each base is surely positive.
   */
  Optional<Polynomial> byLogarithms(
      int node, Signomial form, List<Formula> bases, Function<Formula, Polynomial> values) {
    if (!form.isUsable()
        || form.factor.isEmpty()
        || !bases.stream().allMatch(base -> lifting.range(values.apply(base)).low() > 0)) {
      return Optional.empty();
    }
    draft.needsLinks = true;
    List<Polynomial> parts =
        bases.stream().map(base -> further(Curves.LOG, values.apply(base))).toList();
    Algebra.Accumulator sum = algebra.sum();
    IntStream.range(0, parts.size())
        .forEach(
            t -> sum.add(Objects.requireNonNull(form.exponents.get(bases.get(t))), parts.get(t)));
    Polynomial exp = further(Curves.EXP, sum.build());
    draft.steps.add(
        text ->
            text.line("logarithms", node, linkOf(exp))
                .numbers(parts.stream().mapToDouble(this::linkOf).toArray()));
    return Optional.of(algebra.times(form.factor.get(), exp));
  }

  /** A number that is no fraction, as a variable that can lie only within its error. */
  Polynomial number(int node, Curve curve, Polynomial argument, double value, double error) {
    Polynomial z =
        lifting.define(
            List.of("number", curve, argument), () -> take(node, x -> value), unused -> {});
    draft.variables.get(index(z)).lower = Math.nextDown(value - 2 * error);
    draft.variables.get(index(z)).upper = Math.nextUp(value + 2 * error);
    return z;
  }

  private int take(int node, ToDoubleFunction<double[]> value) {
    draft.steps.add(text -> text.line("take", node));
    return draft.addFurther(value);
  }

  private Polynomial notNegative(Polynomial z) {
    draft.variables.get(index(z)).lower = 0;
    return z;
  }

  static int index(Polynomial variable) {
    return variable.variables().iterator().next();
  }

  /**
   * The first fact of a node says that the polynomial is zero, and any other that it is not
   * negative.
   */
  private void defining(int node, int k, Polynomial polynomial) {
    lifting.require(
        "defining " + node + " " + k, polynomial, k == 0 ? 0 : Double.POSITIVE_INFINITY);
  }
}
