package org.cpra.global.internal.store;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A part of the space, and how far its search has come. The parts of a split one cover it, so no
 * bound can leave one out. A finished part is a single number and an address, so a tree of them
 * grows only with its open nodes. Trees may be deep, so nothing here recurses.
 */
public final class Region {
  /** Its place in this order is in the files. */
  enum Standing {
    OPEN,
    SPLIT,
    DONE,
    /** It is open, and another share's. */
    ELSEWHERE
  }

  Standing state;

  /** On all of it; or for a split one, on what its parts leave. */
  double bound;

  /** The nodes that it took, likewise. */
  long nodes;

  /** Its steps. That of a split one also tells it from another job's split of the same part. */
  @Nullable Address address;

  List<Region> parts = List.of();
  @Nullable Supplier<Frozen> node;

  /** Whether the last join does not have it. */
  boolean isNews;

  /**
   * Steps with holes.
   *
   * @param parts those that fill them
   */
  public record Excerpt(Unpacker steps, List<Region> parts) {}

  Region(Standing state, double bound) {
    this.state = state;
    this.bound = bound;
  }

  static Region open(double bound, Supplier<Frozen> node) {
    Region part = new Region(Standing.OPEN, bound);
    part.node = node;
    part.isNews = true;
    return part;
  }

  /** It and all within it, each before its own parts. */
  List<Region> all() {
    return all(part -> true);
  }

  /** The same, but only the parts of those that are entered. */
  List<Region> all(Predicate<Region> isEntered) {
    List<Region> all = new ArrayList<>();
    Deque<Region> pending = new ArrayDeque<>(List.of(this));
    while (!pending.isEmpty()) {
      Region part = pending.pop();
      all.add(part);
      for (int t = isEntered.test(part) ? part.parts.size() - 1 : -1; t >= 0; t--) {
        pending.push(part.parts.get(t));
      }
    }
    return all;
  }

  Stream<Region> all(Standing wanted) {
    return all().stream().filter(part -> part.state == wanted);
  }

  boolean isOpen() {
    return state == Standing.OPEN || state == Standing.ELSEWHERE;
  }

  double leastBound() {
    return all().stream().mapToDouble(part -> part.bound).min().orElseThrow();
  }

  long allNodes() {
    return all().stream().mapToLong(part -> part.nodes).sum();
  }

  /** What a visit made of it, with those steps. */
  void split(double closed, int visited, List<Region> open, byte[] steps, Journal journal) {
    become(Standing.SPLIT, open);
    bound = closed;
    nodes = visited;
    address = journal.append(Packer.pack(out -> out.flag(false).bytes(steps)));
    isNews = true;
  }

  void become(Standing next, List<Region> newParts) {
    state = next;
    parts = newParts;
    node = null;
  }

  /** A split one whose parts are done is done too. Its record then points to theirs. */
  void finish(Journal journal) {
    isNews |= parts.stream().anyMatch(part -> part.isNews);
    if (state != Standing.SPLIT || parts.stream().anyMatch(part -> part.state != Standing.DONE)) {
      return;
    }
    bound = leastBound();
    nodes = allNodes();
    if (!parts.isEmpty()) {
      address =
          journal.append(
              Packer.pack(
                  out -> {
                    writeAddress(out.flag(true));
                    out.list(parts, part -> part.writeAddress(out));
                  }));
    }
    become(Standing.DONE, List.of());
  }

  void writeAddress(Packer out) {
    out.optional(Optional.ofNullable(address), known -> known.write(out));
  }

  void readAddress(Unpacker in) {
    address = in.optional(() -> Address.read(in)).orElse(null);
  }

  /** Its steps, unless it has none but those that lead to it. */
  public Optional<Excerpt> excerpt(Journal.Access journal) throws IOException {
    if (address == null) {
      return Optional.empty();
    }
    Unpacker in = new Unpacker(journal.read(address));
    if (!in.flag()) {
      return Optional.of(new Excerpt(new Unpacker(in.bytes()), parts));
    }
    Region split = done(in);
    split.parts = in.list(() -> done(in));
    return split.excerpt(journal);
  }

  private static Region done(Unpacker in) {
    Region part = new Region(Standing.DONE, Double.NaN);
    part.readAddress(in);
    return part;
  }

  /** Takes from another job's view of it whatever has come further. */
  void merge(Region other) {
    Deque<Region> mine = new ArrayDeque<>(List.of(this));
    Deque<Region> theirs = new ArrayDeque<>(List.of(other));
    while (!mine.isEmpty()) {
      Region own = mine.pop();
      Region rival = theirs.pop();
      if (own.state == Standing.SPLIT
          && rival.state == Standing.SPLIT
          && Objects.equals(own.address, rival.address)) {
        own.parts.forEach(mine::push);
        rival.parts.forEach(theirs::push);
      } else if (rival.isAheadOf(own)) {
        own.become(rival.state, rival.parts);
        own.bound = rival.bound;
        own.nodes = rival.nodes;
        own.address = rival.address;
        own.isNews = true;
      }
    }
  }

  private boolean isAheadOf(Region other) {
    if (isOpen()
        || other.state == Standing.ELSEWHERE
        || all(Standing.ELSEWHERE).findAny().isPresent()) {
      return false;
    }
    if (other.isOpen() || state != other.state) {
      return other.isOpen() || state == Standing.DONE;
    }
    double lead = leastBound() - other.leastBound();
    return lead > 0 || (!(lead < 0) && allNodes() > other.allNodes());
  }
}
