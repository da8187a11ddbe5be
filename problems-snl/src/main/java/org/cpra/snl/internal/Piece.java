package org.cpra.snl.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.cpra.core.internal.Run;
import org.cpra.linalg.sparse.Parallel;

/** Sensors that are linked to each other, with the anchors that they see and their positions. */
public record Piece(Patch patch, double[] x) {
  /** The pieces of a framework, at the given positions. */
  public static List<Piece> split(Framework whole, double[] x) {
    Patches patches = new Patches(whole);
    List<Piece> pieces = new ArrayList<>();
    for (int[] sensors : whole.graph.components(node -> node < whole.free)) {
      Patch patch = patches.cut(sensors);
      pieces.add(new Piece(patch, patch.get(x)));
    }
    return pieces;
  }

  /** Works on the pieces that have links, side by side. */
  public static void forEach(List<Piece> pieces, Run run, Consumer<Piece> work) {
    Parallel.forEach(
        run.threads(),
        pieces.size(),
        i -> {
          if (pieces.get(i).framework().links() > 0) {
            work.accept(pieces.get(i));
          }
        });
  }

  /** Writes all pieces' positions into the whole's. */
  public static void gather(List<Piece> pieces, double[] x) {
    for (Piece piece : pieces) {
      piece.patch.put(piece.x, x);
    }
  }

  public Framework framework() {
    return patch.framework();
  }

  public boolean isAnchored() {
    return framework().nodes > framework().free;
  }

  public void moveTo(double[] positions) {
    System.arraycopy(positions, 0, x, 0, x.length);
  }
}
