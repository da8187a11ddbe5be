package org.cpra.global.internal.lp;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cpra.core.internal.program.Link;
import org.cpra.core.internal.program.Penalty;
import org.cpra.core.spi.Row;
import org.cpra.global.Cut;
import org.cpra.global.internal.relaxation.PackedCuts;
import org.cpra.global.internal.simplex.Simplex;
import org.cpra.global.internal.store.Packer;
import org.cpra.global.internal.store.Unpacker;
import org.cpra.linalg.sparse.IntList;

/**
 * What a node hands down: its cuts, tangents and supports, and the part in its basis of each
 * column, each row, and then each of those. The parts are kept as their changes from an ancestor's.
 */
final class Warm {
  private static final double CUT_BYTES = 60;
  private static final int STATE_BITS = 2;

  final List<Cut> cuts;
  final List<Tangent> tangents;
  final List<Link.Support> supports;

  /** The columns that a tilt would send far out. */
  final BitSet strays;

  private final byte[] base;
  private final int length;
  private final int[] changes;
  private final boolean ownsBase;

  /** Without a basis. */
  Warm(List<Tangent> tangents, List<Link.Support> supports) {
    this(List.of(), tangents, supports, new BitSet(), new byte[0], new byte[0]);
  }

  private Warm(
      List<Cut> cuts,
      List<Tangent> tangents,
      List<Link.Support> supports,
      BitSet strays,
      byte[] states,
      byte[] earlier) {
    this.strays = strays;
    this.cuts = cuts;
    this.tangents = tangents;
    this.supports = supports;
    length = states.length;
    IntList changed = new IntList();
    for (int j = 0; j < length; j++) {
      if (j >= earlier.length || states[j] != earlier[j]) {
        changed.add(j << STATE_BITS | states[j]);
      }
    }
    ownsBase = Integer.BYTES * changed.size() > length;
    base = ownsBase ? states : earlier;
    changes = ownsBase ? new int[0] : changed.toArray();
  }

  Warm next(
      List<Cut> newCuts,
      List<Tangent> newTangents,
      List<Link.Support> newSupports,
      BitSet newStrays,
      byte[] states) {
    return new Warm(newCuts, newTangents, newSupports, newStrays, states, base);
  }

  byte[] states() {
    byte[] states = Arrays.copyOf(base, length);
    for (int change : changes) {
      states[change >> STATE_BITS] = (byte) (change % (1 << STATE_BITS));
    }
    return states;
  }

  /** For a program with other rows. A new row's slack is basic. */
  Warm moved(int columns, List<Row> rows, List<Row> newRows, Map<Row, Row> renumbered) {
    byte[] old = states();
    if (old.length == 0) {
      return this;
    }
    Map<Row, Byte> parts = new HashMap<>();
    IntStream.range(0, rows.size())
        .forEach(
            r -> parts.put(renumbered.getOrDefault(rows.get(r), rows.get(r)), old[columns + r]));
    byte[] states = Arrays.copyOf(old, length - rows.size() + newRows.size());
    for (int r = 0; r < newRows.size(); r++) {
      states[columns + r] = parts.getOrDefault(newRows.get(r), Simplex.BASIC);
    }
    int rest = length - columns - rows.size();
    System.arraycopy(old, length - rest, states, states.length - rest, rest);
    return new Warm(cuts, tangents, supports, strays, states, new byte[0]);
  }

  double bytes() {
    return (ownsBase ? length : Integer.BYTES * changes.length)
        + CUT_BYTES * (cuts.size() + tangents.size() + supports.size());
  }

  void pack(Packer out) {
    out.list(cuts, cut -> PackedCuts.write(cut, out))
        .list(
            tangents,
            t ->
                out.index(t.term().number())
                    .numbers(t.sigma())
                    .number(t.conjugate())
                    .number(t.value()))
        .list(supports, s -> out.index(s.link()).numbers(s.weights()).number(s.limit()))
        .bytes(strays.toByteArray())
        .bytes(states());
  }

  static Warm unpack(Unpacker in, List<Penalty> terms) {
    return new Warm(
        in.list(() -> PackedCuts.read(in)),
        in.list(() -> new Tangent(terms.get(in.index()), in.numbers(), in.number(), in.number())),
        in.list(() -> new Link.Support(in.index(), in.numbers(), in.number())),
        BitSet.valueOf(in.bytes()),
        in.bytes(),
        new byte[0]);
  }
}
