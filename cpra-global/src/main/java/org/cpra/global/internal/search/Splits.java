package org.cpra.global.internal.search;

import java.util.Optional;
import org.cpra.core.internal.program.Box;
import org.cpra.global.BranchingRule.Branch;

/** Where a range is split. */
final class Splits {
  // A finite range is split at the relaxed value, pulled toward the middle and kept this far from
  // the ends.
  private static final double EDGE = 0.2;
  // An open range is split this many of its units out at most, and given up that far out.
  private static final double FARTHEST = 64;
  private static final double HORIZON = 1e15;
  // A range below this share of its ends' size, or of its first width, is at rounding level.
  private static final double NARROW = 1e-11;
  private static final double SHRUNK = 1e-14;

  private Splits() {}

  static double share(Box box, Box root, int i) {
    if (root.isFinite(i)) {
      return root.isFixed(i) ? 0 : box.width(i) / root.width(i);
    }
    return box.isFinite(i) ? Math.min(1, box.width(i) / (1 + Math.abs(box.lower(i)))) : 1;
  }

  static Optional<Branch> of(NodeView node, int i) {
    Box box = node.box();
    Box root = node.finder().rootBox;
    double lower = box.lower(i);
    double width = box.width(i);
    if (box.isFinite(i)) {
      double pull = node.finder().board.settings.get("pull");
      double along = (1 - pull) * (node.x(i) - lower) / width + pull / 2;
      boolean isWide =
          node.formulation().columns().get(i).isWhole()
              ? width > 0 && box.reach(i) < HORIZON
              : width > NARROW * box.reach(i)
                  && width > SHRUNK * (root.isFinite(i) ? root.width(i) : 1);
      return Optional.of(new Branch(i, lower + width * Math.max(EDGE, Math.min(1 - EDGE, along))))
          .filter(branch -> isWide);
    }
    double end = Double.isFinite(lower) ? lower : box.upper(i);
    if (Double.isInfinite(end)) {
      return Optional.of(new Branch(i, 0));
    }
    double length = Math.max(node.point().frame.radius[i], Math.abs(end));
    double step = Math.max(length, Math.min(FARTHEST * length, 2 * Math.abs(node.x(i) - end)));
    return Optional.of(new Branch(i, Double.isFinite(lower) ? end + step : end - step))
        .filter(branch -> Math.abs(end) < HORIZON);
  }
}
