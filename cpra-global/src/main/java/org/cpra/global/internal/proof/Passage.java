package org.cpra.global.internal.proof;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.cpra.global.internal.store.Packer;
import org.cpra.global.internal.store.Region;
import org.cpra.global.internal.store.Unpacker;
import org.jspecify.annotations.Nullable;

/** Some lines of a proof. The two sides of a branch share the steps that came before it. */
public final class Passage {
  public final String text;

  /** What it proves of the objective on its box. */
  public final double bound;

  /** Whether later steps rest on it; otherwise it matters only for its bound. */
  public final boolean isNeeded;

  /** What follows. After a branch, that is its lower side. */
  @Nullable Passage next;

  /** The upper side of a branch. */
  @Nullable Passage other;

  /** What follows, where that is in a journal. */
  @Nullable Region rest;

  boolean isUpperSide;
  private @Nullable Passage previous;

  public Passage(@Nullable Passage previous, String text, double bound, boolean isNeeded) {
    this.previous = previous;
    this.text = text;
    this.bound = bound;
    this.isNeeded = isNeeded;
  }

  /** One without lines, which that tree follows. */
  public static Passage before(@Nullable Region tree) {
    Passage passage = new Passage(null, "", Double.NEGATIVE_INFINITY, true);
    passage.rest = tree;
    return passage;
  }

  /** The two sides of a step that follows it. */
  public List<Passage> branch(String step) {
    next = new Passage(null, step, Double.NEGATIVE_INFINITY, true);
    other = before(null);
    return List.of(next, other);
  }

  public void continueWith(Passage sequel) {
    next = sequel;
  }

  /** Links it and those before it into the tree. */
  public void commit() {
    for (Passage step = this; step.previous != null; ) {
      Passage before = step.previous;
      before.next = step.isUpperSide ? before.next : step;
      before.other = step.isUpperSide ? step : before.other;
      step.previous = null;
      step = before;
    }
  }

  /** It and all that follow, depth first. Each of the holes is known by its place in that list. */
  public byte[] pack(List<Passage> holes) {
    Map<Passage, Integer> places = new HashMap<>();
    holes.forEach(hole -> places.put(hole, places.size()));
    return Packer.pack(
        out -> {
          Deque<Passage> pending = new ArrayDeque<>(List.of(this));
          while (!pending.isEmpty()) {
            Passage step = pending.pop();
            int waiting = pending.size();
            step.pushSequels(pending);
            out.text(step.text).number(step.bound).flag(step.isNeeded);
            out.index(places.getOrDefault(step, -1)).index(pending.size() - waiting);
          }
        });
  }

  void pushSequels(Deque<Passage> pending) {
    Stream.of(other, next).filter(Objects::nonNull).forEach(pending::push);
  }

  /** Reads such a tree, whose holes those parts fill. */
  static Passage unpack(Unpacker in, List<Region> parts) {
    Passage start = before(null);
    // Each passage, once for each of its sequels that is still to come.
    Deque<Passage> waiting = new ArrayDeque<>(List.of(start));
    while (!waiting.isEmpty()) {
      Passage before = waiting.pop();
      Passage step = new Passage(before, in.text(), in.number(), in.flag());
      step.isUpperSide = before.next != null;
      step.commit();
      int hole = in.index();
      step.rest = hole < 0 ? null : parts.get(hole);
      in.each(() -> waiting.push(step));
    }
    return Objects.requireNonNull(start.next);
  }
}
