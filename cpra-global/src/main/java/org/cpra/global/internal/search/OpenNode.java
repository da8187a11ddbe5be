package org.cpra.global.internal.search;

import java.util.Optional;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Domain;
import org.cpra.global.internal.proof.ProofWriter;
import org.cpra.global.internal.relaxation.Relaxation;
import org.cpra.global.internal.store.Frozen;
import org.cpra.global.internal.store.Packer;
import org.cpra.global.internal.store.Unpacker;
import org.cpra.global.tree.TreeSearch;
import org.jspecify.annotations.Nullable;

/**
 * A box that is still to be searched.
 *
 * @param move the branch that made it, from a parent with that estimate; none if the estimate is
 *     its own
 */
record OpenNode(
    Scope.Place place,
    double bound,
    int depth,
    Relaxation relaxation,
    Pseudocosts.@Nullable Move move,
    double estimate)
    implements TreeSearch.Node {
  private static final double OVERHEAD = 400;
  private static final double CHANGE_BYTES = 36;

  /** The same box, to be solved once more. */
  OpenNode again(Relaxation by) {
    return new OpenNode(place, bound, depth + 1, by, null, estimate);
  }

  /** The same, whose further steps are a piece of their own. */
  OpenNode detached() {
    return new OpenNode(
        new Scope.Place(place.mark(), place.position().detached(), place.cutoff()),
        bound,
        depth,
        relaxation,
        move,
        estimate);
  }

  /** The domain has begun with the tree's box, and is moved here. */
  Frozen freeze(Domain domain, Box rootBox) {
    domain.moveTo(place.mark());
    return new Frozen(
        Packer.pack(
            out -> {
              PackedPrograms.write(domain, rootBox, out);
              out.number(place.cutoff()).index(depth);
              out.optional(
                  Optional.ofNullable(move),
                  own ->
                      out.index(own.variable())
                          .flag(own.integer())
                          .index(own.side())
                          .number(own.unit()));
              out.number(estimate);
            }),
        Packer.pack(relaxation::pack));
  }

  /** Without a hint, it starts from the root's relaxation. */
  static OpenNode thaw(double bound, Frozen node, Relaxation root, Box rootBox) {
    Unpacker in = new Unpacker(node.place());
    Domain.Mark mark = PackedPrograms.readBox(root.program(), rootBox, in).mark();
    return new OpenNode(
        new Scope.Place(mark, ProofWriter.Position.start(), in.number()),
        bound,
        in.index(),
        node.hint().length == 0 ? root : root.unpack(new Unpacker(node.hint())),
        in.optional(() -> new Pseudocosts.Move(in.index(), in.flag(), in.index(), in.number()))
            .orElse(null),
        in.number());
  }

  @Override
  public double bytes() {
    return OVERHEAD
        + CHANGE_BYTES * place.mark().lastChanges()
        + relaxation.bytes()
        + place.position().bytes();
  }
}
