package org.cpra.maxcut.internal.io;

/** Receives the entries of a graph or a model. */
public interface EntrySink {
  /** A mirrored entry stands for its transpose too. */
  void entry(String from, String to, double value, boolean mirrored);
}
