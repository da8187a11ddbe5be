package org.cpra.global.internal.cuts;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.IndexSet;
import org.cpra.core.internal.program.Interval;
import org.cpra.core.internal.program.Program;
import org.cpra.core.internal.program.Propagator;
import org.cpra.global.internal.bound.Lemma;
import org.cpra.global.internal.bound.ProbedLemma;
import org.cpra.global.internal.bound.ProbedLemma.Probed;
import org.cpra.global.internal.relaxation.RelaxedPoint;

/**
 * Propagates both values of a variable that has only two. What holds after each is a range; what
 * differs gives an implied bound (Savelsbergh, ORSA J. Comput. 6, 1994); and a square that one
 * value switches off has the tangents of its perspective (Frangioni and Gentile, Math. Program.
 * 106, 2006).
 */
public final class Probing {
  // The terms that it may look at, in all, and for each coefficient of the program.
  private static final double TERMS = 2e6;
  private static final double TERMS_FOR_EACH = 20;
  // A range or a cut that gains less than this share is not worth a lemma.
  private static final double GAIN = 0.05;
  private static final double VIOLATION = 1e-4;
  private static final double FRACTION = 1e-4;

  private final Program program;
  private final Domain root;
  private final Domain mirror;
  private final Propagator.Agenda agenda;
  private final List<Propagator.Inference> steps = new ArrayList<>();
  private final IndexSet changed;
  private final Map<Integer, List<Probed>> probes = new LinkedHashMap<>();
  private double terms;

  /** It follows the root's domain, and knows no more than that. */
  public Probing(Program program, Propagator propagator, Domain root) {
    this.program = program;
    this.root = root;
    mirror = new Domain(program, root);
    agenda = propagator.new Agenda(mirror);
    changed = new IndexSet(program.variables + 1);
    mirror.addObserver(this::hear);
    root.addObserver(
        (i, cause) -> {
          if (i < mirror.size()) {
            mirror.narrow(i, root.lower(i), root.upper(i), cause);
          }
        });
    terms = TERMS + TERMS_FOR_EACH * program.entries;
  }

  @SuppressWarnings("ReferenceEquality") // The same row may be used twice running.
  private void hear(int i, Domain.Cause cause) {
    changed.add(i);
    if (cause instanceof Propagator.Inference step
        && (steps.isEmpty() || steps.get(steps.size() - 1) != step)) {
      steps.add(step);
    }
  }

  /**
   * Probes a variable, if it has two values and the budget lasts. Returns the ranges that follow.
   */
  public List<Lemma> probe(int y) {
    if (terms < 0
        || !program.isWhole(y)
        || root.width(y) != 1
        || !root.canBranch(y, root.lower(y))) {
      return List.of();
    }
    List<Probed> sides = List.of(probe(y, false), probe(y, true));
    probes.put(y, sides);
    List<Probed> open = sides.stream().filter(side -> !side.isEmpty()).toList();
    List<Lemma> lemmas = new ArrayList<>();
    for (int x : open.size() < 2 ? Set.of(y) : open.get(0).ranges().keySet()) {
      for (int sign = -1; sign <= 1; sign += 2) {
        double old = sign > 0 ? root.upper(x) : -root.lower(x);
        double gain = Double.isFinite(root.width(x)) ? GAIN * root.width(x) : 0;
        if (open.size() < 2 || open.get(1).ranges().containsKey(x)) {
          ProbedLemma.of(x, 0, sign, y, 0, sides, root)
              .filter(lemma -> lemma.row().limit() < old - gain)
              .ifPresent(lemmas::add);
        }
      }
    }
    return lemmas;
  }

  private Probed probe(int y, boolean isUpper) {
    double at = root.lower(y);
    Domain.Mark start = mirror.mark();
    agenda.restart(Double.POSITIVE_INFINITY);
    steps.clear();
    changed.drain();
    mirror.branch(y, at, isUpper);
    terms -= agenda.propagate(Double.POSITIVE_INFINITY);
    Map<Integer, Interval> ranges = new LinkedHashMap<>();
    for (int i : mirror.isEmpty() ? new int[0] : changed.drain()) {
      ranges.put(i, new Interval(mirror.lower(i), mirror.upper(i)));
    }
    Probed probe =
        new Probed(new Domain.Side(y, at, isUpper), List.copyOf(steps), mirror.isEmpty(), ranges);
    mirror.moveTo(start);
    return probe;
  }

  /** For each end of each variable, the implied bound that the point misses most. */
  public List<Lemma> impliedBounds(RelaxedPoint point) {
    Best best = new Best();
    forEachImplication(
        point,
        (y, on, x, sides) -> {
          for (int sign = -1; sign <= 1; sign += 2) {
            double first = end(sides.get(0).range(x, root), sign);
            double second = end(sides.get(1).range(x, root), sign);
            double miss =
                (sign * point.x(x) - first - on * (second - first)) / Math.abs(second - first);
            double b = sign;
            best.offer(
                sign > 0 ? x : ~x,
                first == second ? 0 : miss,
                () -> ProbedLemma.of(x, 0, b, y, first - second, sides, root));
          }
        });
    return best.lemmas();
  }

  private static double end(Interval range, int sign) {
    return sign > 0 ? range.high() : -range.low();
  }

  /** With x = v where t = 0, these are (x − v)² ≥ 2a(x − v) − a²t. */
  public List<Lemma> perspectives(RelaxedPoint point) {
    Best best = new Best();
    forEachImplication(
        point,
        (y, on, x, sides) -> {
          for (int off = 0; off < 2 && root.width(x) > (program.isWhole(x) ? 1 : 0); off++) {
            Interval range = sides.get(off).range(x, root);
            double v = range.low();
            double t = off == 0 ? on : 1 - on;
            double a = (point.x(x) - v) / t;
            double square = point.product(x, x) - 2 * v * point.x(x) + v * v;
            double miss =
                (a * a * t - square) / Math.min(root.width(x) * root.width(x), a * a / VIOLATION);
            double c = off == 0 ? -a * a : a * a;
            best.offer(
                x,
                v == range.high() && square < (1 - 1e-3) * a * a * t ? miss : 0,
                () -> ProbedLemma.of(x, -1, 2 * (v + a), y, c, sides, root));
          }
        });
    return best.lemmas();
  }

  private interface Implication {
    /** Variable y is that share of the way to its upper value, and one of its values moves x. */
    void accept(int y, double on, int x, List<Probed> sides);
  }

  private void forEachImplication(RelaxedPoint point, Implication action) {
    probes.forEach(
        (y, sides) -> {
          double on = point.x(y) - root.lower(y);
          if (!root.isFixed(y) && on > FRACTION && on < 1 - FRACTION) {
            sides.stream()
                .flatMap(side -> side.ranges().keySet().stream())
                .filter(x -> !x.equals(y) && !root.isFixed(x))
                .forEach(x -> action.accept(y, on, x, sides));
          }
        });
  }

  /** The most violated lemma for each key, which is derived only at the end. */
  private static final class Best {
    private final Map<Integer, Double> misses = new HashMap<>();
    private final Map<Integer, Supplier<Optional<Lemma>>> lemmas = new LinkedHashMap<>();

    void offer(int key, double miss, Supplier<Optional<Lemma>> lemma) {
      if (miss > misses.getOrDefault(key, VIOLATION * VIOLATION)) {
        misses.put(key, miss);
        lemmas.put(key, lemma);
      }
    }

    List<Lemma> lemmas() {
      return lemmas.values().stream().flatMap(lemma -> lemma.get().stream()).toList();
    }
  }
}
