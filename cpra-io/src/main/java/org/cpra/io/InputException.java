package org.cpra.io;

/**
 * A file that cannot be used. The message names the file, the line if there is one, and the cause.
 */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** A fault of the file as a whole. */
  public InputException(String file, String cause) {
    super(file + ": " + cause);
  }

  /** A fault on one line, counted from 1. */
  public InputException(String file, long line, String cause) {
    this(file, "line " + line + ": " + cause);
  }
}
