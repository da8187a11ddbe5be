package org.cpra.cli.internal.shell;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import org.cpra.core.UnsuitableProblemException;
import org.cpra.io.InputException;
import picocli.CommandLine;

/** What the user is told when a command throws, and the exit status. */
public record Failure(int status, String message) {
  public static final String DEBUG = "--debug";

  public static Failure of(Throwable thrown, boolean withTrace) {
    Failure failure = classify(thrown, withTrace);
    if (!withTrace) {
      return failure;
    }
    StringWriter trace = new StringWriter();
    thrown.printStackTrace(new PrintWriter(trace));
    return new Failure(
        failure.status,
        failure.message
            + "\n"
            + trace.toString().replace("\t", "  ").replace("\r", "").stripTrailing());
  }

  private static String words(Throwable thrown) {
    return thrown.getMessage() == null ? thrown.getClass().getSimpleName() : thrown.getMessage();
  }

  private static Failure classify(Throwable thrown, boolean withTrace) {
    if (thrown instanceof InputException
        || thrown instanceof UsageException
        || thrown instanceof UnsuitableProblemException
        || thrown instanceof CommandLine.ParameterException) {
      return new Failure(Action.BAD_INPUT, String.valueOf(thrown.getMessage()));
    }
    if (thrown instanceof OutOfMemoryError) {
      return new Failure(
          Action.BAD_INPUT,
          "the input is too large for the memory limit of "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB; raise it with CPRA_JAVA_OPTS=-Xmx...");
    }
    if (thrown instanceof IOException || thrown instanceof UncheckedIOException) {
      return new Failure(
          Action.NO_ANSWER, "a file cannot be read or written: " + thrown.getMessage());
    }
    return new Failure(
        Action.NO_ANSWER,
        "internal error: "
            + words(thrown)
            + "\nThe fault is in CPRA or in a plug-in, not in your input."
            + (withTrace ? "" : " Run again with " + DEBUG + " for its stack trace."));
  }
}
