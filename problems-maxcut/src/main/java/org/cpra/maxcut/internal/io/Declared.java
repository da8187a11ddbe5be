package org.cpra.maxcut.internal.io;

import java.util.function.Consumer;
import org.cpra.io.InputException;
import org.cpra.io.text.Limits;
import org.cpra.io.text.Table;

/** Holds a file to the sizes that its header declares. */
final class Declared {
  private Declared() {}

  /** Passes on the vertices with these numbers. */
  static void vertices(Table table, int first, int last, Consumer<String> vertex) {
    Limits.requireRoom(table.name, table.line(), last);
    for (int i = first; i <= last; i++) {
      vertex.accept(Integer.toString(i));
    }
  }

  /** The name of the vertex whose number stands in that column. */
  static String index(Table table, int column, int first, int last) {
    return Integer.toString(table.integer(column, "index", first, last));
  }

  static void requireWidth(Table table, int most) {
    if (table.size() > most) {
      throw table.error(table.size() + " fields where at most " + most + " are expected");
    }
  }

  static void checkCount(Table table, long header, long promised, long count) {
    if (count != promised) {
      throw new InputException(
          table.name,
          header,
          "the header promises "
              + promised
              + " entries, but the file has "
              + count
              + (count < promised ? "; is it cut short?" : ""));
    }
  }
}
