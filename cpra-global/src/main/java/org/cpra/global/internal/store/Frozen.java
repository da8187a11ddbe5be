package org.cpra.global.internal.store;

/**
 * An open node as bytes.
 *
 * @param place says which part of the space it is
 * @param hint a warm start, which may be left empty
 */
public record Frozen(byte[] place, byte[] hint) {
  int size() {
    return place.length + hint.length;
  }

  Frozen withoutHint() {
    return new Frozen(place, new byte[0]);
  }
}
