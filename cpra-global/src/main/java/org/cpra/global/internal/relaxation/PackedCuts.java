package org.cpra.global.internal.relaxation;

import java.util.List;
import org.cpra.global.Cut;
import org.cpra.global.Fact;
import org.cpra.global.internal.store.Packer;
import org.cpra.global.internal.store.Unpacker;

/** A cut as its kind, and then its fields. */
public final class PackedCuts {
  private static final List<Fact.Kind> KINDS =
      List.of(Fact.Kind.LOWER, Fact.Kind.UPPER, Fact.Kind.ROW);

  private PackedCuts() {}

  public static Packer write(Cut cut, Packer out) {
    if (cut instanceof Cut.Product product) {
      return write(product.second(), write(product.first(), out.index(0)));
    }
    if (cut instanceof Cut.Triangle t) {
      return out.index(1).index(t.i()).index(t.j()).index(t.k()).index(t.flipped());
    }
    if (cut instanceof Cut.Split split) {
      return out.index(2).index(split.variable()).number(split.below());
    }
    Cut.Square square = (Cut.Square) cut;
    return out.index(3).index(square.variable()).number(square.at());
  }

  private static Packer write(Fact fact, Packer out) {
    return out.index(KINDS.indexOf(fact.kind())).index(fact.index());
  }

  public static Cut read(Unpacker in) {
    return switch (in.index()) {
      case 0 -> new Cut.Product(fact(in), fact(in));
      case 1 -> new Cut.Triangle(in.index(), in.index(), in.index(), in.index());
      case 2 -> new Cut.Split(in.index(), in.number());
      default -> new Cut.Square(in.index(), in.number());
    };
  }

  private static Fact fact(Unpacker in) {
    return new Fact(KINDS.get(in.index()), in.index());
  }
}
