package org.cpra.global.internal.search;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.cpra.core.UnboundedPath;
import org.cpra.global.internal.store.Packer;
import org.cpra.global.internal.store.Unpacker;
import org.cpra.linalg.sparse.Vectors;

/**
 * The best point and any path without end, as jobs pass them on. Each is checked again on arrival.
 */
record Findings(Blackboard board) {
  void write(Packer out) {
    out.numbers(board.goal.best().x());
    out.optional(
        board.path,
        path ->
            out.numbers(path.at(0))
                .numbers(path.bend())
                .list(path.exactDirection(), d -> out.text(d.toString())));
  }

  void hear(Unpacker in) {
    board.goal = board.goal.offer(board.root.descent.at(in.numbers()), board.root.descent);
    Optional<UnboundedPath> path = in.optional(() -> readPath(in));
    board.path = board.path.or(() -> path.filter(found -> found.proves(board.problem)));
  }

  private static UnboundedPath readPath(Unpacker in) {
    double[] origin = in.numbers();
    double[] bend = in.numbers();
    List<BigDecimal> direction = in.list(() -> new BigDecimal(in.text()));
    return Vectors.maxAbs(bend) == 0
        ? new UnboundedPath(origin, direction)
        : new UnboundedPath(
            origin, direction.stream().mapToDouble(BigDecimal::doubleValue).toArray(), bend);
  }
}
