package org.cpra.core.internal.descent;

/** The steps of one descent, which its phases share. */
final class Tally {
  final LocalDescent.Watcher watcher;
  final int limit;
  int steps;

  Tally(LocalDescent.Watcher watcher, int limit) {
    this.watcher = watcher;
    this.limit = limit;
  }

  int left() {
    return limit - steps;
  }
}
