package org.cpra.verify.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.cpra.verify.Term;

/**
 * All that holds at any point which is still to be refuted. Every change can be taken back, for the
 * other side of a case.
 */
public final class Knowledge {
  private static final long LEAST_PATIENCE = 1_000_000;

  private final List<Variable> variables;
  private final List<Fact> facts;
  private final List<Epigraph> epigraphs;
  private final List<Link> links;
  private final Map<Integer, List<Term>> definitions = new HashMap<>();
  private final Deque<Runnable> undo = new ArrayDeque<>();
  private boolean refuted;

  public Knowledge(Problem problem) {
    variables = new ArrayList<>(problem.variables);
    facts = new ArrayList<>(problem.facts);
    epigraphs = problem.epigraphs;
    links = problem.links;
  }

  /** A copy for another thread, which cannot be taken back beyond the present. */
  Knowledge(Knowledge other) {
    variables = new ArrayList<>(other.variables);
    facts = new ArrayList<>(other.facts);
    epigraphs = other.epigraphs;
    links = other.links;
    definitions.putAll(other.definitions);
    refuted = other.refuted;
  }

  /**
   * The most steps or items in a row that a checker need follow. It is far more than any has use
   * for.
   */
  long patience() {
    return LEAST_PATIENCE + 100L * size();
  }

  int variables() {
    return variables.size();
  }

  int size() {
    return variables.size() + facts.size();
  }

  Link link(int g) {
    return item(links, g, "there is no such link");
  }

  Variable variable(int i) {
    return item(variables, i, "there is no such variable");
  }

  Fact fact(int k) {
    return item(facts, k, "there is no such fact");
  }

  Epigraph epigraph(int g) {
    return item(epigraphs, g, "there is no such function");
  }

  List<Fact> facts() {
    return Collections.unmodifiableList(facts);
  }

  boolean isInFunction(int i) {
    return epigraphs.stream().anyMatch(g -> g.value() == i || g.arguments().contains(i))
        || links.stream().anyMatch(link -> link.variables().contains(i));
  }

  private static <T> T item(List<T> items, int index, String otherwise) {
    Flaw.unless(index >= 0 && index < items.size(), otherwise);
    return items.get(index);
  }

  /** The terms, which must name only variables that exist. */
  List<Term> checked(List<Term> terms) {
    for (Term term : terms) {
      Flaw.unless(Math.max(term.i(), term.j()) < variables.size(), "there is no such variable");
    }
    return terms;
  }

  void set(int i, Variable variable) {
    Variable old = variables.set(i, variable);
    undo.push(() -> variables.set(i, old));
    if (variable.range().low() > variable.range().high()) {
      refute();
    }
  }

  void narrow(int i, Interval range) {
    if (!variable(i).range().isWithin(range)) {
      set(i, variable(i).within(range));
    }
  }

  public void add(Fact fact) {
    facts.add(fact);
    undo.push(() -> facts.remove(facts.size() - 1));
  }

  void replace(int k, Fact fact) {
    Fact old = facts.set(k, fact);
    undo.push(() -> facts.set(k, old));
  }

  /** Adds a variable that equals a linear polynomial, and the fact that says so. */
  void define(List<Term> linear) {
    Flaw.unless(
        checked(linear).stream().allMatch(term -> term.j() == Term.ONE),
        "a definition is not linear");
    int next = variables.size();
    boolean whole =
        linear.stream()
            .allMatch(
                term ->
                    term.coefficient() % 1 == 0
                        && (term.i() == Term.ONE || variable(term.i()).whole()));
    variables.add(Variable.of(Interval.ALL, whole));
    definitions.put(next, linear);
    undo.push(
        () -> {
          variables.remove(next);
          definitions.remove(next);
        });
    add(
        new Fact(
            Stream.concat(linear.stream(), Stream.of(Term.of(-1, next))).toList(),
            Fact.Sense.ZERO));
  }

  /** With definitions put in until no defined variable is left. */
  Polynomial unfolded(Polynomial polynomial) {
    Polynomial result = polynomial;
    while (result.terms.keySet().stream()
        .anyMatch(
            monomial ->
                definitions.containsKey(monomial.i()) || definitions.containsKey(monomial.j()))) {
      result =
          new Polynomial().add(result, i -> definitions.getOrDefault(i, List.of(Term.of(1, i))));
    }
    return result;
  }

  /** The same in place and without rounding, which is far slower. */
  ExactPolynomial unfolded(ExactPolynomial polynomial) {
    return polynomial.unfold(
        i -> Optional.ofNullable(definitions.get(i)).map(ExactPolynomial::of), i -> false);
  }

  /** A variable in terms of the last of its chain of twins. */
  List<Term> merged(int i) {
    int last = i;
    boolean opposite = false;
    for (; variable(last).twin() != Term.ONE; last = variable(last).twin()) {
      opposite ^= variable(last).opposite();
    }
    return opposite ? List.of(Term.of(1), Term.of(-1, last)) : List.of(Term.of(1, last));
  }

  /** A variable in terms of its y. */
  List<Term> framed(int i) {
    Frame frame = variable(i).frame();
    return List.of(Term.of(frame.centre()), Term.of(frame.radius(), i));
  }

  void refute() {
    boolean old = refuted;
    refuted = true;
    undo.push(() -> refuted = old);
  }

  boolean isRefuted() {
    return refuted;
  }

  int mark() {
    return undo.size();
  }

  void backTo(int mark) {
    while (undo.size() > mark) {
      undo.pop().run();
    }
  }
}
