package org.cpra.snl.internal.io;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cpra.io.internal.Profile;
import org.cpra.io.text.Names;
import org.jspecify.annotations.Nullable;

/** The ids of the anchors, as evidence of what a table of ranges holds. */
final class Anchors {
  /** In the order of their file. */
  final List<String> ids;

  private final Map<String, String> spellings = new HashMap<>();
  private final Map<Profile, Boolean> filled = new HashMap<>();

  Anchors(List<String> ids) {
    this.ids = ids;
    ids.forEach(id -> spellings.put(id, id));
    ids.forEach(id -> spellings.putIfAbsent(Names.loosely(id), id));
  }

  /** The anchor of that name, however it is spelled. */
  @Nullable String find(String name) {
    String exact = spellings.get(name);
    return exact != null ? exact : spellings.get(Names.loosely(name));
  }

  /** Whether most of a column's cells are anchors. */
  boolean fill(Profile column) {
    return !ids.isEmpty()
        && filled.computeIfAbsent(column, own -> own.mostly(cell -> find(cell) != null));
  }
}
