package org.cpra.io.internal;

/** The stated limits on input, all far above anything real. */
public final class Limits {
  public static final int NODES = 20_000_000;
  public static final int RECORDS = 200_000_000;
  public static final int LINE_BYTES = 4 << 20;
  public static final int NAME_BYTES = 1000;
  public static final long FILE_BYTES = 16L << 30;

  /** Consecutive lines without data. */
  public static final int IDLE_LINES = 1_000_000;

  /** Numbers beyond this overflow when they are squared twice. */
  public static final double MAGNITUDE = 1e30;

  private Limits() {}
}
