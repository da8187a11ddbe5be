package org.cpra.cli.internal.shell;

import java.io.IOException;

/** A command, whose annotated fields have been filled from the command line. */
public interface Action {
  // Exit statuses.
  int ANSWER = 0;
  int BAD_INPUT = 2;
  int NO_ANSWER = 3;

  /** Returns the exit status. */
  int run(Console console) throws IOException;
}
