package org.cpra.global.internal.proof;

import java.util.List;
import java.util.Map;
import org.cpra.core.internal.program.CurveLink;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.LevelSets;
import org.cpra.core.internal.program.Penalty;
import org.cpra.core.internal.program.Propagator;
import org.cpra.core.spi.ProofText;
import org.cpra.global.internal.bound.ExactSquares;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Minorant;
import org.jspecify.annotations.Nullable;

/** Listens to a domain, and writes the reason of each change as a step. Not for two threads. */
public final class ProofWriter {
  private final Labels labels;
  private Position at = Position.start();
  private Domain.@Nullable Cause heard;
  private @Nullable Frame entered;
  // The rows and links that have been used since the last step.
  private @Nullable ProofText rows;
  private boolean isInRows;

  /** A last step, with the frame that a checker has after it. */
  public static final class Position {
    final Passage step;
    private final StatedFrame frame;

    private Position(Passage step, StatedFrame frame) {
      this.step = step;
      this.frame = frame;
    }

    /** One that no step leads to, and that relies on no frame. */
    public static Position start() {
      return new Position(Passage.before(null), StatedFrame.NONE);
    }

    /** The same frame, as the start of a further piece. */
    public Position detached() {
      return new Position(Passage.before(null), frame);
    }

    /** About the memory that it shares with no other. */
    public double bytes() {
      return (double) (Integer.BYTES + Double.BYTES) * frame.places().length;
    }

    /** Makes its steps part of the proof. A branch only tried never is. */
    public void commit() {
      step.commit();
    }

    /** The steps that have been committed from here on, with a hole at each of those positions. */
    public byte[] pack(List<Position> holes) {
      return step.pack(holes.stream().map(hole -> hole.step).toList());
    }
  }

  ProofWriter(Labels labels) {
    this.labels = labels;
  }

  public Position position() {
    if (rows != null) {
      at =
          new Position(
              new Passage(at.step, rows.toString(), Double.NEGATIVE_INFINITY, true), at.frame);
      rows = null;
    }
    return at;
  }

  public void moveTo(Position position) {
    at = position;
    rows = null;
    heard = null;
    entered = null;
  }

  void follow(Domain domain) {
    domain.addObserver((index, reason) -> hear(reason, index < domain.size() || domain.isEmpty()));
  }

  /** A cause narrows ranges, perhaps to nothing, before it raises the bound. */
  private void hear(Domain.Cause reason, boolean narrows) {
    if (reason == heard) {
      return;
    }
    heard = reason;
    if (reason instanceof Propagator.Deduction deduction) {
      write(deduction);
    } else if (reason instanceof CurveLink.Narrowing step) {
      rows = write(step, rows == null ? new ProofText() : rows);
      isInRows = false;
    } else if (reason instanceof Domain.Side side) {
      ProofText split = new ProofText().line("split", labels.of(side.variable()), side.at());
      add(side.isUpper() ? new ProofText() : split).isUpperSide = side.isUpper();
    } else if (reason instanceof Minorant minorant) {
      enter(minorant.frame);
      String sum = labels.sum(minorant, new ProofText()).line("narrow").toString();

      at = new Position(new Passage(at.step, sum, minorant.bound(), narrows), at.frame);
    } else if (reason instanceof ExactSquares squares) {
      String sum = labels.sum(squares, new ProofText()).line("narrow").toString();
      at = new Position(new Passage(position().step, sum, squares.bound(), false), at.frame);
    } else {
      write((Minorant.Together) reason);
    }
  }

  private void write(Propagator.Deduction deduction) {
    LevelSets.Limit level = deduction.level();
    if (level != null) {
      ProofText room = new ProofText().line("rows", labels.of(deduction.program().objective));
      add(tangent(level.term(), level.sigma(), room));
    }
    rows = rows == null ? new ProofText().line("rows") : isInRows ? rows : rows.line("rows");
    isInRows = true;
    rows.numbers(labels.of(deduction.row()));
  }

  private void write(Minorant.Together together) {
    Frame frame = together.ends().values().iterator().next().frame;
    ProofText text = new ProofText().line("together", together.reach());
    together.ends().keySet().stream()
        .map(end -> end / 2)
        .distinct()
        .forEach(i -> text.numbers(labels.of(i)));
    for (Map.Entry<Integer, Minorant> end : together.ends().entrySet()) {
      if (Double.isInfinite((end.getKey() % 2 == 0 ? frame.low : frame.high)[end.getKey() / 2])) {
        labels.sum(end.getValue(), text).line("opposes");
      }
    }
    enter(frame);
    add(text);
  }

  static ProofText write(CurveLink.Narrowing step, ProofText text) {
    return text.line("link", step.link(), step.low(), step.high());
  }

  static ProofText tangent(Penalty term, double[] sigma, ProofText text) {
    return text.line("sum").line("tangent", term.number()).numbers(sigma).line("narrow");
  }

  /** States what has changed in the frame. */
  void enter(Frame frame) {
    if (frame != entered) {
      ProofText text = new ProofText();
      StatedFrame stated = at.frame.change(frame, labels, text);
      at = new Position(add(text), stated);
      entered = frame;
    }
  }

  Passage add(ProofText text) {
    at =
        new Position(
            new Passage(position().step, text.toString(), Double.NEGATIVE_INFINITY, true),
            at.frame);
    return at.step;
  }
}
