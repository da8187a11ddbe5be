package org.cpra.core;

/** Watches a solve. Calls come one at a time, though not always from the same thread. */
@FunctionalInterface
public interface Listener {

  /** Takes one report. The solve waits meanwhile. */
  void onProgress(Progress progress);
}
