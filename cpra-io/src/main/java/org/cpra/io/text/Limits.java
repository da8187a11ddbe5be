package org.cpra.io.text;

import org.cpra.io.InputException;

/** The stated limits on input, all far above anything real. */
public final class Limits {

  /** Nodes, vertices or variables. */
  public static final int NODES = 20_000_000;

  /** Rows. */
  public static final int RECORDS = 200_000_000;

  static final int LINE_BYTES = 4 << 20;
  static final int NAME_BYTES = 1000;
  static final long FILE_BYTES = 16L << 30;

  /** Consecutive lines without data. */
  static final int IDLE_LINES = 1_000_000;

  /** Numbers beyond this overflow when they are squared twice. */
  public static final double MAGNITUDE = 1e30;

  // A generous figure for what one named node takes, from reading to the answer.
  private static final long BYTES_A_NODE = 300;

  private Limits() {}

  /** Refuses at once what would otherwise thrash a small heap until it ran out. */
  public static void requireRoom(String file, long line, long nodes) {
    long heap = Runtime.getRuntime().maxMemory();
    if (nodes * BYTES_A_NODE > heap) {
      throw new InputException(
          file,
          line,
          nodes + " nodes are too many for the memory limit of " + (heap >> 20) + " MB");
    }
  }
}
