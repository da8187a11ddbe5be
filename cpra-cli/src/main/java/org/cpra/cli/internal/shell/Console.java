package org.cpra.cli.internal.shell;

import java.io.PrintWriter;

/** A command's two streams, and the means to interrupt it. */
public final class Console {
  public final PrintWriter out;
  public final PrintWriter err;
  private final long started = System.nanoTime();
  private volatile boolean solving;
  private volatile boolean ended;
  private volatile boolean interrupted;

  public Console(PrintWriter out, PrintWriter err) {
    this.out = out;
    this.err = err;
  }

  public double seconds() {
    return (System.nanoTime() - started) / 1e9;
  }

  /** Marks that there is now an answer worth waiting for, should the user interrupt. */
  public void beginSolving() {
    solving = true;
  }

  /** Asks the solver to stop, and returns whether one is running. */
  public boolean interrupt() {
    interrupted = true;
    return solving;
  }

  public boolean isSolving() {
    return solving;
  }

  /** Marks that the command has returned, so that nothing more is told. */
  public void end() {
    ended = true;
  }

  public boolean hasEnded() {
    return ended;
  }

  public boolean isInterrupted() {
    return interrupted;
  }

  /** Writes a line of progress or a message. Users' text cannot steer the terminal. */
  public void tell(String message) {
    err.print(printable(message) + "\n");
    err.flush();
  }

  public void warn(String warning) {
    tell("warning: " + warning);
  }

  public static String printable(String text) {
    StringBuilder safe = new StringBuilder(text);
    for (int i = 0; i < safe.length(); i++) {
      if (Character.isISOControl(safe.charAt(i)) && safe.charAt(i) != '\n') {
        safe.setCharAt(i, '?');
      }
    }
    return safe.toString();
  }
}
