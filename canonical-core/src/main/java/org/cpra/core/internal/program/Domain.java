package org.cpra.core.internal.program;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The one box that shrinks. It tells its observers of each change and its reason, and can go back
 * or on to any {@link Mark}. Not for two threads.
 */
public final class Domain extends Box {
  // Ends move outward to zero or to these sizes, so that their products neither underflow nor
  // overflow.
  private static final double LEAST = 1e-100;
  private static final double MOST = 1e100;

  private final Program program;
  private final List<Observer> observers = new ArrayList<>();
  private final IndexSet changed;
  private final Box marked;
  private Mark mark = Mark.START;

  /** Why ranges shrink. All changes of one step share one object. */
  public interface Cause {}

  /** One of the two sides of a branch. */
  public record Side(int variable, double at, boolean isUpper) implements Cause {}

  /** Follows a domain. The index after the last variable's stands for the objective. */
  public interface Observer {
    void changed(int index, Cause reason);
  }

  /**
   * A path of changes from the box that a domain began with. It is immutable, and serves any domain
   * that began with the same.
   */
  public static final class Mark {
    public static final Mark START = new Mark(null, new int[0], new double[0]);

    private final Mark previous;
    private final int depth;
    private final int[] indices;
    // For each index: its two ends before, and after.
    private final double[] ends;

    private Mark(@Nullable Mark previous, int[] indices, double[] ends) {
      this.previous = previous == null ? this : previous;
      depth = previous == null ? 0 : previous.depth + 1;
      this.indices = indices;
      this.ends = ends;
    }

    /** The ranges that it and the mark before it have changed. */
    public int lastChanges() {
      return indices.length + previous.indices.length;
    }
  }

  /** It begins with what the box has for the program's variables. */
  public Domain(Program program, Box start) {
    this(start.copy(program.variables), program);
  }

  private Domain(Box start, Program program) {
    super(start.lower.clone(), start.upper.clone());
    this.program = program;
    marked = start;
    changed = new IndexSet(size() + 1);
  }

  public void addObserver(Observer observer) {
    observers.add(observer);
  }

  /** Keeps what lies from low to high; NaN keeps all. */
  public void narrow(int i, double low, double high, Cause reason) {
    double from = low > lower[i] ? Math.max(lower[i], outward(i, low)) : lower[i];
    double to = high < upper[i] ? Math.min(upper[i], -outward(i, -high)) : upper[i];
    if (from > to) {
      clear(reason);
    } else if (from > lower[i] || to < upper[i]) {
      set(i, from + 0, to + 0, reason);
    }
  }

  private double outward(int i, double low) {
    double end = Math.abs(low) >= LEAST ? Math.min(low, MOST) : low < 0 ? -LEAST : 0;
    return end < -MOST ? Double.NEGATIVE_INFINITY : program.isWhole(i) ? Math.ceil(end) : end;
  }

  /** Whether a range can have just that end. */
  static boolean canHold(double end) {
    return end == 0 || (Math.abs(end) >= LEAST && Math.abs(end) <= MOST);
  }

  /** Whether both sides of a branch would be smaller. Beyond 2⁵², a whole value has no next. */
  public boolean canBranch(int i, double at) {
    return i >= 0
        && i < size()
        && canHold(at)
        && at < upper[i]
        && (program.isWhole(i) ? at >= lower[i] && Math.ulp(at) < 1 : at > lower[i]);
  }

  /** Keeps one side of a branch. Together the two cover the range. */
  public void branch(int i, double at, boolean isUpper) {
    double end = program.isWhole(i) ? Math.floor(at) + (isUpper ? 1 : 0) : at;
    narrow(i, isUpper ? end : Double.NaN, isUpper ? Double.NaN : end, new Side(i, at, isUpper));
  }

  /** Keeps the points whose objective is at least the bound. */
  public void raise(double bound, Cause reason) {
    if (bound > bound()) {
      set(size(), bound, Double.POSITIVE_INFINITY, reason);
    }
  }

  public void clear(Cause reason) {
    raise(Double.POSITIVE_INFINITY, reason);
  }

  private void set(int index, double low, double high, Cause reason) {
    if (!isEmpty()) {
      lower[index] = low;
      upper[index] = high;
      changed.add(index);
      for (Observer observer : observers) {
        observer.changed(index, reason);
      }
    }
  }

  /** Where it now stands. That takes memory only for the ranges changed since the last mark. */
  public Mark mark() {
    if (!changed.isEmpty()) {
      int[] indices = changed.drain();
      double[] ends = new double[4 * indices.length];
      for (int t = 0; t < indices.length; t++) {
        ends[4 * t] = marked.lower[indices[t]];
        ends[4 * t + 1] = marked.upper[indices[t]];
        ends[4 * t + 2] = lower[indices[t]];
        ends[4 * t + 3] = upper[indices[t]];
      }

      mark = new Mark(mark, indices, ends);
      put(mark, 2);
    }
    return mark;
  }

  /** Undoes changes back to where the two paths part, and redoes the target's. Nobody is told. */
  public void moveTo(Mark target) {
    Deque<Mark> ahead = new ArrayDeque<>();
    Mark here = mark();
    for (Mark there = target; !here.equals(there); ) {
      if (there.depth > here.depth) {
        ahead.push(there);
        there = there.previous;
      } else {
        put(here, 0);
        here = here.previous;
      }
    }
    ahead.forEach(step -> put(step, 2));
    mark = target;
  }

  private void put(Mark step, int offset) {
    for (int t = 0; t < step.indices.length; t++) {
      int i = step.indices[t];
      lower[i] = marked.lower[i] = step.ends[4 * t + offset];
      upper[i] = marked.upper[i] = step.ends[4 * t + offset + 1];
    }
  }
}
