package org.cpra.global.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.core.internal.program.Propagator;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.lp.LinearRelaxation;
import org.cpra.global.internal.store.Packer;
import org.cpra.global.internal.store.Unpacker;
import org.jspecify.annotations.Nullable;

/**
 * The work at the root, which ends in the strategy of the linear tree. A checkpoint keeps its
 * outcome, so that every job's nodes rest on the same ranges, rows and steps.
 */
final class Preparation {
  // After so many runs that each were stopped in it, the root counts as ready.
  private static final int ATTEMPTS = 3;

  private final Blackboard board;
  private final Root root;
  private @Nullable Strategy linear;
  private int attemptsLeft = ATTEMPTS;

  Preparation(Blackboard board) {
    this.board = board;
    root = board.root;
    board.archive.keep("root", this::save).ifPresent(this::restore);
  }

  /** Empty if no tree is to be planted: the problem is settled, or a limit came first. */
  Optional<Strategy> run() {
    if (attemptsLeft > 0 && !board.archive.isShare() && board.findLimit().isEmpty()) {
      board.dual.runFirst();
      if (!board.isSettled()) {
        RandomStarts.begin(board);
      }
      if (!board.isSettled()) {
        BoxFinder finder = new BoxFinder(board);
        linear = linear == null ? finder.lift() : linear;
        finder.shrink(linear);
        linear = board.mayGoOn() ? strengthened(linear) : linear;
        attemptsLeft = board.context.shouldStop() ? attemptsLeft - 1 : 0;
      }
    }
    return Optional.ofNullable(attemptsLeft == 0 ? linear : null);
  }

  boolean isPlain() {
    return root.program.isLinear() && !root.program.hasWhole();
  }

  private Strategy strengthened(Strategy plain) {
    return isPlain() ? PlainLp.solve(board, plain) : Strengthening.of(board, plain);
  }

  private void save(Packer out) {
    Program strong = linear == null ? root.lifted : linear.relaxation().program();
    out.index(attemptsLeft).number(board.dropped()).numbers(root.lengths).index(strong.variables);
    out.optional(
        root.certificate(board.goal), found -> out.number(found.bound()).numbers(found.sigma()));
    PackedPrograms.write(root.lifted, root.program, out);
    PackedPrograms.write(strong, root.lifted, out);
    PackedPrograms.write(root.domain, root.lifted.bounds, out);
    root.transcript.save(rows(root.lifted, strong), out);
    out.optional(Optional.ofNullable(linear), own -> own.relaxation().pack(out));
  }

  private void restore(Unpacker in) {
    attemptsLeft = in.index();
    board.droppedBefore = in.number();
    double[] lengths = in.numbers();
    Arrays.setAll(root.lengths, i -> lengths[i]);
    int variables = in.index();
    in.each(() -> root.keep(new Stated(in.number(), in.numbers())));
    List<Row> rows = PackedPrograms.readRows(root.program, in);
    Program lifted = root.program.with(rows.get(0), rows.subList(1, rows.size()), variables);
    List<Row> implied = PackedPrograms.readRows(lifted, in);
    Program strong = lifted.withImplied(implied.subList(1, implied.size()));
    Box box = PackedPrograms.readBox(lifted, lifted.bounds, in);
    root.transcript.restore(rows(lifted, strong), in);
    Propagator propagator = root.moveTo(lifted, box, Double.POSITIVE_INFINITY);
    in.each(
        () -> {
          LinearRelaxation relaxation =
              LinearRelaxation.of(
                  root.program,
                  lifted,
                  box,
                  board.settings,
                  root.lengths,
                  board.context::shouldStop);
          linear =
              Strategy.of(board, relaxation, propagator)
                  .with(relaxation.on(strong, Map.of()).rebalanced(box).unpack(in));
        });
  }

  private static List<Row> rows(Program lifted, Program strong) {
    return Stream.concat(PackedPrograms.rows(lifted).stream(), strong.rows.stream()).toList();
  }
}
