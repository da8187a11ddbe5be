package org.cpra.core.internal.program;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.certify.Directed;
import org.cpra.core.spi.Row;
import org.jspecify.annotations.Nullable;

/**
 * Shrinks a domain by each row in turn, with interval arithmetic (Belotti, Lee, Liberti, Margot and
 * Wächter, Optim. Methods Softw. 24, 2009). No feasible point is lost, and data that misses only by
 * its last digits is not called infeasible. Threads may share it, each with an {@link Agenda}.
 */
public final class Propagator {
  // What the last digits of a row's data can change, as a share of its terms.
  private static final double ROUNDING = 1e-13;

  // A range must shrink by this share to be worth another look at its rows.
  private static final double WORTHWHILE = 0.02;
  // A search does not move a continuous range by less than this share.
  static final double SLIGHT = 1e-3;
  // A cycle of rows could otherwise shrink a box for ever.
  private static final int PASSES = 12;

  // A link costs as much as a row of so many terms.
  private static final int LINK_TERMS = 20;

  // Infeasible linear rows, or links, can chase the end of an open range ever farther, and spoil
  // every scale.
  // It stays within this many times what one row could ask of it.
  private static final double HORIZON = 1e4;

  private final Program program;
  private final double give;
  private final double horizon;
  // Those of the constraints, of the objective, and of the arguments of V. The links follow them.
  private final List<Inequality> sides = new ArrayList<>();
  private final int objective;
  private final int[][] sidesOf;
  private double leastPenalty;

  /** A step by a row or by a link. */
  public sealed interface Inference extends Domain.Cause permits Deduction, CurveLink.Narrowing {}

  /**
   * A step by one side of a row; for an argument of V, within the level set that a tangent gives.
   */
  public record Deduction(Program program, Row row, LevelSets.@Nullable Limit level)
      implements Inference {}

  /** sign × (Σ parts + constant) ≤ a limit. */
  private record Inequality(Row row, double sign, Part[] parts, @Nullable LevelSets levels) {
    Inequality(Row row, double sign, @Nullable LevelSets levels) {
      this(row, sign, Part.of(row, sign), levels);
    }
  }

  /**
   * For a search. It also drops what lies above a cutoff, and each step gives way by the rounding
   * of its data, so that a checker with other arithmetic confirms it. The linear parts of a
   * constraint need not: no checker rounds them by more.
   */
  public Propagator(Program program) {
    this(program, ROUNDING, program.penalties());
  }

  private Propagator(Program program, double give, List<Penalty> penalties) {
    this.program = program;
    this.give = give;
    horizon =
        program.isLinear() || program.lifts.isRelaxed()
            ? HORIZON * reach(program)
            : Double.POSITIVE_INFINITY;
    for (Row row : program.rows) {
      for (int sign = row.role() == Role.EQUALITY ? -1 : 1;
          row.isConstraint() && sign <= 1;
          sign += 2) {
        sides.add(new Inequality(row, sign, null));
      }
    }
    objective = sides.size();
    Row cost = give > 0 ? program.objective : new Row.Builder().build(NONE, Role.PENALTY, 0, 0);
    sides.add(new Inequality(cost, 1, null));
    for (Penalty term : penalties) {
      leastPenalty = Directed.addDown(leastPenalty, term.least());
      for (int k : term.arguments()) {
        Row row = program.measure(term.first() + k);
        for (int sign = -1; sign <= 1; sign += 2) {
          sides.add(new Inequality(row, sign, new LevelSets(term, k, sign)));
        }
      }
    }
    Stream<Row> ties =
        program.links().stream()
            .map(
                link ->
                    link instanceof CurveLink own
                        ? new Row.Builder().add(own.value(), own.argument(), 1)
                        : new Row.Builder())
            .map(pair -> pair.build(NONE, Role.PENALTY, 0, 0));
    sidesOf =
        Program.incidence(
            Stream.concat(sides.stream().map(Inequality::row), ties).toList(), program.variables);
  }

  private static double reach(Program program) {
    double size = 1;
    double spread = 1;
    for (Row row : program.measures) {
      size = Math.max(size, Math.abs(row.limit() - row.constant()));
      double largest = 1;
      double least = 1;
      for (int t = 0; t < row.size(); t++) {
        largest = Math.max(largest, Math.abs(row.value(t)));
        least = Math.min(least, Math.abs(row.value(t)));
      }
      spread = Math.max(spread, largest / least);
    }
    return size * spread;
  }

  /** By the constraints alone, with ends that are exact wherever the arithmetic is. */
  static Box box(Program program) {
    Domain domain = new Domain(program, program.bounds);
    new Propagator(program, 0, List.of()).new Agenda(domain)
        .addAll()
        .propagate(Double.POSITIVE_INFINITY);
    return domain.copy(program.variables);
  }

  /** An open range is measured by its end. */
  private static boolean isWorthwhile(double oldEnd, double end, double oldWidth) {
    return end > oldEnd
        && end - oldEnd >= WORTHWHILE * (Double.isFinite(oldWidth) ? oldWidth : Math.abs(oldEnd));
  }

  /** The rows that one domain's changes have made due. The domain may have further variables. */
  public final class Agenda implements Domain.Observer {
    private final Domain domain;
    private final IndexSet due = new IndexSet(sides.size() + program.links().size());
    private double lastCutoff = Double.POSITIVE_INFINITY;
    private double lastRoom = Double.POSITIVE_INFINITY;
    private boolean isOwnStep;

    public Agenda(Domain domain) {
      this.domain = domain;
      domain.addObserver(this);
    }

    /** For a box that no row has seen yet. */
    public Agenda addAll() {
      due.addRange(0, sides.size() + program.links().size());
      return this;
    }

    /** For a domain that has moved to a box which was propagated under that cutoff. */
    public void restart(double cutoff) {
      due.drain();
      lastCutoff = cutoff;
      lastRoom = Double.POSITIVE_INFINITY;
    }

    @Override
    public void changed(int index, Domain.Cause reason) {
      if (!isOwnStep && index < sidesOf.length) {
        addRowsOf(index);
      }
    }

    private void addRowsOf(int i) {
      for (int s : sidesOf[i]) {
        due.add(s);
      }
    }

    /** Drops points that are infeasible or above the cutoff, and returns the terms looked at. */
    public int propagate(double cutoff) {
      double spare = Directed.addUp(cutoff, -leastPenalty);
      if (cutoff < lastCutoff) {
        due.add(objective);
      }
      lastCutoff = cutoff;
      int looked = 0;
      for (int pass = 0; pass < PASSES && !due.isEmpty() && !domain.isEmpty(); pass++) {
        double room = roomOfTerms(spare);
        for (int s = due.next(0); s >= 0 && !domain.isEmpty(); s = due.next(s + 1)) {
          due.remove(s);
          if (s >= sides.size()) {
            narrowByLink(s - sides.size());
            looked += LINK_TERMS;
            continue;
          }
          Inequality side = sides.get(s);
          LevelSets.Limit level =
              side.levels != null && room >= 0 && Double.isFinite(room)
                  ? side.levels.limit(room)
                  : null;
          double limit =
              s < objective
                  ? side.sign * side.row.limit()
                  : s == objective
                      ? spare
                      : level == null ? Double.POSITIVE_INFINITY : level.value();
          if (limit < Double.POSITIVE_INFINITY) {
            narrow(side, limit, new Deduction(program, side.row, level));
            looked += side.parts.length;
          }
        }
      }
      return looked;
    }

    private void narrowByLink(int number) {
      if (program.links().get(number) instanceof CurveLink link) {
        int[] own = link.variables();
        double[] ends = {
          domain.lower(own[0]), domain.upper(own[0]), domain.lower(own[1]), domain.upper(own[1])
        };
        isOwnStep = true;
        link.narrow(number, domain, horizon);
        isOwnStep = false;
        revisit(own[0], ends[0], ends[1]);
        revisit(own[1], ends[2], ends[3]);
      }
    }

    /** If its range has shrunk enough since it had those ends. */
    private void revisit(int i, double lower, double upper) {
      if (isWorthwhile(lower, domain.lower(i), upper - lower)
          || isWorthwhile(-upper, -domain.upper(i), upper - lower)) {
        addRowsOf(i);
      }
    }

    /** How far a term of V may rise above its least. Once that has shrunk, they are all due. */
    private double roomOfTerms(double spare) {
      if (objective + 1 == sides.size()) {
        return Double.POSITIVE_INFINITY;
      }
      double least = program.objective.constant();
      for (Part part : sides.get(objective).parts) {
        double own = part.least(domain);
        least = Directed.addDown(least, own - give * Math.abs(own));
      }
      double room = Directed.addUp(spare, -least);
      if (room < (1 - WORTHWHILE) * lastRoom) {
        due.addRange(objective + 1, sides.size());
        lastRoom = room;
      }
      return room;
    }

    /** All ends are found before any is moved, as a checker of proofs finds them. */
    private void narrow(Inequality side, double limit, Deduction step) {
      Part[] parts = side.parts;
      double[] least = new double[parts.length];
      double room = Directed.addUp(limit, -side.sign * side.row.constant());
      double size = Math.abs(limit) + Math.abs(side.row.constant());
      double curved = 0;
      int open = 0;
      for (int p = 0; p < parts.length; p++) {
        least[p] = parts[p].least(domain);
        open += Double.isFinite(least[p]) ? 0 : 1;
        room = Directed.addUp(room, Double.isFinite(least[p]) ? -least[p] : 0);
        size += Double.isFinite(least[p]) ? Math.abs(least[p]) : 0;
        curved += Double.isFinite(least[p]) && !parts[p].isLinear() ? Math.abs(least[p]) : 0;
      }
      double forgiving = Directed.addUp(room, ROUNDING * size);
      if (open == 0 && forgiving < 0) {
        domain.clear(step);
      }
      List<Part.Range> ranges = new ArrayList<>();
      for (int p = 0; p < parts.length && open < 2 && Double.isFinite(forgiving); p++) {
        boolean isWhole = program.isWhole(parts[p].i());
        double slight = give > 0 && !isWhole && parts[p].j() == NONE ? SLIGHT : 0;
        if (open == 0
            ? !((1 - slight) * parts[p].span(domain) <= room)
            : !Double.isFinite(least[p])) {
          // A whole value that the data misses only by its rounding, as 3 in 0.1x ≤ 0.3, stays in.
          boolean forgives =
              isWhole || parts[p].j() != NONE || (give > 0 && !side.row.isConstraint());

          double own =
              forgives
                  ? forgiving
                  : Directed.addUp(open == 0 ? Math.max(room, 0) : room, give * curved);
          parts[p].within(
              Directed.addUp(own, open == 0 ? least[p] : 0),
              forgives || !parts[p].isLinear() ? give : 0,
              domain,
              ranges);
        }
      }
      isOwnStep = true;
      for (Part.Range range : ranges) {
        int i = range.variable();
        double lower = domain.lower(i);
        double upper = domain.upper(i);
        if ((range.low() > horizon && upper == Double.POSITIVE_INFINITY)
            || (range.high() < -horizon && lower == Double.NEGATIVE_INFINITY)) {
          continue;
        }
        // A row that is forgiven as a whole does not empty a continuous range.
        boolean mayEmpty = program.isWhole(i);
        domain.narrow(
            i,
            mayEmpty ? range.low() : Math.min(range.low(), upper),
            mayEmpty ? range.high() : Math.max(range.high(), lower),
            step);
        revisit(i, lower, upper);
      }
      isOwnStep = false;
    }
  }
}
