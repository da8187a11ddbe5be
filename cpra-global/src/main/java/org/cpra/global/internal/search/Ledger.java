package org.cpra.global.internal.search;

import org.cpra.global.internal.Settings;
import org.cpra.global.internal.relaxation.Relaxation;
import org.cpra.global.internal.store.Packer;
import org.cpra.global.internal.store.Unpacker;

/**
 * The arithmetic that a tree has spent, by purpose. Optional steps get a share of it. It stands in
 * for a clock, which would make the search differ from run to run.
 */
final class Ledger {
  /** The arithmetic in propagating one term. */
  static final double TERM_WORK = 25;

  // The share for descents grows by this factor without a feasible point. It fades, down to that
  // factor, once they have found nothing better for longer than this much work.
  private static final double WITHOUT_POINT = 2;
  private static final double FADED = 0.15;
  private static final double PATIENCE = 3e8;
  // Plunges get this part of it. With whole variables, descents get only the rest.
  private static final double PLUNGING = 0.6;

  // The share for shrinking boxes is this times the rate at which that has paid.
  private static final double SHRINKING = 0.4;

  /** A small search descends only from points that are all but feasible. */
  final boolean isFrugal;

  double relaxing;
  double descending;
  double plunging;

  /** The total when the best point last improved. */
  double improvedAt;

  private double shrinking;
  private int shrinks;
  private int paid;
  private final Ledger earlier;

  private final double descentShare;
  private final double descentPart;

  Ledger(Settings settings) {
    this(settings, false, false);
  }

  Ledger(Settings settings, boolean sharesWithPlunges, boolean isFrugal) {
    this.isFrugal = isFrugal;
    descentShare = settings.get("descent-share");
    descentPart = sharesWithPlunges ? 1 - PLUNGING : 1;

    earlier = this;
  }

  /** A dive's own, which also sees what was spent before it. */
  Ledger(Ledger earlier) {
    this.earlier = earlier;
    descentShare = earlier.descentShare;
    descentPart = earlier.descentPart;
    isFrugal = earlier.isFrugal;
  }

  double total() {
    return relaxing + descending + plunging + shrinking;
  }

  void solved(Relaxation.Effort effort, double work, boolean shrank) {
    if (effort == Relaxation.Effort.SHRINK) {
      shrinking += work;
      shrinks++;
      paid += shrank ? 1 : 0;
    } else {
      relaxing += work;
    }
  }

  boolean mayDescend(boolean hasPoint) {
    return !isFrugal && earlier.descending + descending <= descentPart * allowed(hasPoint);
  }

  boolean mayPlunge(boolean hasPoint) {
    return earlier.plunging + plunging <= PLUNGING * allowed(hasPoint);
  }

  private double allowed(boolean hasPoint) {
    double fading = Math.max(FADED, Math.min(1, (earlier.improvedAt + PATIENCE) / earlier.total()));
    double share = descentShare * (hasPoint ? fading : WITHOUT_POINT);
    return share * (earlier.total() + total());
  }

  boolean mayShrink() {
    double rate = (earlier.paid + 1.0) / (earlier.shrinks + 2);
    return earlier.shrinking + shrinking
        < SHRINKING * descentPart * rate * rate * (earlier.relaxing + relaxing);
  }

  void merge(Ledger dive) {
    relaxing += dive.relaxing;
    descending += dive.descending;
    plunging += dive.plunging;
    shrinking += dive.shrinking;
    shrinks += dive.shrinks;
    paid += dive.paid;
  }

  void save(Packer out) {
    out.number(relaxing).number(descending).number(plunging).number(shrinking).number(improvedAt);
    out.index(shrinks).index(paid);
  }

  void restore(Unpacker in) {
    relaxing = in.number();
    descending = in.number();
    plunging = in.number();
    shrinking = in.number();
    improvedAt = in.number();
    shrinks = in.index();
    paid = in.index();
  }
}
