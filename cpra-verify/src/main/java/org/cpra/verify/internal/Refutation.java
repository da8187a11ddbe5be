package org.cpra.verify.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cpra.io.InputException;
import org.cpra.verify.Term;

/**
 * Reads a tree of cases, depth first, and checks that each ends in a contradiction. The cases of a
 * step cover all points by construction, so none can be left out.
 */
final class Refutation {
  private static final List<String> BRANCHES = List.of("split", "pair", "lemma");

  // About what one change or one waiting case takes, with what the file's reader keeps of it.
  private static final long BYTES_A_CHANGE = 250;
  private static final long HEAP = Runtime.getRuntime().maxMemory();

  private final Knowledge known;
  private final Words words;
  private final Crew crew;
  // For each case that is still to come: the way back to where it parted, and into it.
  private final Deque<Runnable> pending = new ArrayDeque<>();
  private long leaves;
  private long idle;

  Refutation(Knowledge known, Words words, Crew crew) {
    this.crew = crew;
    this.known = known;
    this.words = words;
  }

  /** Returns the number of leaves. */
  long check() {
    try {
      follow();
    } catch (Flaw | InputException fault) {
      // A case that was handed out comes earlier in the file, and so does any fault in it.
      crew.finish();
      throw fault;
    }
    return leaves + crew.finish();
  }

  private void follow() {
    later(() -> {});
    for (boolean isNew = false; !pending.isEmpty(); ) {
      int depth = pending.size();
      int mark = known.mark();
      if (isNew && crew.takes(known, words)) {
        pending.pop().run();
      } else {
        step(words.line());
      }
      isNew = pending.size() != depth;
      idle = isNew || known.mark() != mark ? 0 : idle + 1;
      requireLimits();
    }
  }

  private void requireLimits() {
    if (idle > known.patience()) {
      throw words.unreadable(
          "more steps in a row have changed nothing than the limit of " + known.patience());
    }
    if (BYTES_A_CHANGE * (known.mark() + (long) pending.size()) > HEAP) {
      throw words.unreadable(
          "the way to this case is too long for the memory limit of " + (HEAP >> 20) + " MB");
    }
  }

  private void step(String step) {
    if (step.equals("leaf")) {
      Flaw.unless(known.isRefuted(), "this case is not refuted");
      leaves++;
      pending.pop().run();
    } else if (known.isRefuted()) {
      skip(step);
    } else {
      take(step);
    }
  }

  /** Whether a line's step has two cases. */
  static boolean branches(String line) {
    for (String step : BRANCHES) {
      if (line.startsWith(step) && (line.equals(step) || line.charAt(step.length()) <= ' ')) {
        return true;
      }
    }
    return false;
  }

  private void later(Runnable enter) {
    int mark = known.mark();
    pending.push(
        () -> {
          known.backTo(mark);
          enter.run();
        });
  }

  /** A case that is already refuted needs only its shape read. */
  private void skip(String step) {
    words.rest();
    if (branches(step)) {
      later(() -> {});
    }
  }

  private void take(String step) {
    switch (step) {
      case "split" -> split(words.index(), words.number());
      case "pair" -> pair(words.index(), words.index());
      case "lemma" -> lemma(known.checked(words.polynomial()));
      case "rows" -> rows();
      case "link" -> link(known.link(words.index()), new Interval(words.end(), words.end()));
      case "frame" ->
          frame(
              words.index(),
              new Frame(words.number(), words.number(), new Interval(words.end(), words.end())));
      case "sum" -> Sum.read(known, words, "narrow").narrow(known, i -> known.variable(i).frame());
      case "together" -> Together.check(known, words);
      case "let" -> known.define(words.polynomial());
      case "rewrite" -> rewrite(words.word(), words.word(), known.checked(words.polynomial()));
      case "roots" ->
          WholeNumbers.roots(
              known, known.fact(words.index()), words.index(), words.number(), words.number());
      case "whole" -> WholeNumbers.whole(known, words.index());
      case "round" -> WholeNumbers.round(known, words.index(), words.number(), words.number());
      case "enumerate" -> WholeNumbers.enumerate(known, known.fact(words.index()));
      case "claim", "end" -> Flaw.unless(false, "a case is missing");
      default -> throw words.unknown(step);
    }
  }

  private void split(int i, double at) {
    Variable variable = known.variable(i);
    later(() -> known.narrow(i, WholeNumbers.side(variable, at, true)));
    known.narrow(i, WholeNumbers.side(variable, at, false));
  }

  private void pair(int kept, int i) {
    Variable twin = known.variable(kept);
    Variable own = known.variable(i);
    Flaw.unless(
        kept != i
            && twin.isBit()
            && own.isBit()
            && twin.twin() == Term.ONE
            && own.twin() == Term.ONE,
        "a pair needs two variables of 0 or 1 that are not yet merged into others");
    later(() -> known.set(i, new Variable(own.range(), true, own.frame(), kept, true)));
    known.set(i, new Variable(own.range(), true, own.frame(), kept, false));
  }

  /** The polynomial is at most zero, once the case that it is positive has been refuted. */
  private void lemma(List<Term> polynomial) {
    later(() -> known.add(new Fact(polynomial, Fact.Sense.AT_MOST_ZERO)));
    known.add(new Fact(Fact.negated(polynomial), Fact.Sense.BELOW_ZERO));
  }

  private void rows() {
    while (words.hasWord()) {
      for (Inequality side : known.fact(words.index()).sides()) {
        if (!known.isRefuted()) {
          side.narrow(known, i -> Frame.PLAIN);
        }
      }
    }
  }

  private void link(Link link, Interval kept) {
    Flaw.unless(link instanceof FunctionLink, "only the link of a function narrows");
    ((FunctionLink) link).narrow(known, kept);
  }

  private void frame(int i, Frame frame) {
    Variable old = known.variable(i);
    Flaw.unless(
        frame.radius() >= 0
            && frame.toY(old.range()).isWithin(frame.range())
            && (frame.radius() > 0 || old.range().isWithin(Interval.of(frame.centre()))),
        "the frame does not hold the variable's whole range");
    known.set(i, new Variable(old.range(), old.whole(), frame, old.twin(), old.opposite()));
  }

  /**
   * A new fact: the polynomial in place of an old one's variable part. With the definitions put in,
   * it is the same, or no larger.
   */
  private void rewrite(String source, String way, List<Term> polynomial) {
    Fact old =
        source.equals("zero")
            ? new Fact(List.of(), Fact.Sense.ZERO)
            : known.fact(words.index(source));
    if (!way.matches("[-+=]")) {
      throw words.unknown(way);
    }
    Flaw.unless(way.equals("+") || old.sense == Fact.Sense.ZERO, "only an equation has two sides");
    Fact side =
        new Fact(
            way.equals("-") ? Fact.negated(old.terms) : old.terms,
            way.equals("=") || old.sense != Fact.Sense.ZERO ? old.sense : Fact.Sense.AT_MOST_ZERO);
    ExactPolynomial spare =
        ExactPolynomial.of(side.part(false)).plus(ExactPolynomial.of(polynomial), -1);
    Predicate<Polynomial> isSpare = way.equals("=") ? Polynomial::isZero : this::isNeverNegative;
    Flaw.unless(
        isSpare.test(known.unfolded(spare.rounded()))
            || isSpare.test(known.unfolded(spare).rounded()),
        "the new fact does not follow from the old one");
    known.add(
        new Fact(
            Stream.concat(polynomial.stream(), side.part(true).stream()).toList(), side.sense));
  }

  private boolean isNeverNegative(Polynomial polynomial) {
    int mark = known.mark();
    Inequality.separated(polynomial, true, i -> Interval.ALL).narrow(known, i -> Frame.PLAIN);
    boolean isRefuted = known.isRefuted();
    known.backTo(mark);
    return isRefuted;
  }
}
