package org.cpra.cli.internal.shell;

import java.util.function.Supplier;

/** A fault in the command line. Any other unchecked exception is a fault in the program. */
public final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The message is worded for the user. */
  public UsageException(String message) {
    super(message);
  }

  /** Runs a library call whose only arguments are the user's, so that a refusal is about them. */
  public static <T> T guard(Supplier<T> call) {
    try {
      return call.get();
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
  }
}
