package org.cpra.cli.internal;

import java.io.IOException;

/** A command, whose annotated fields have been filled from the command line. */
interface Action {
  /** Returns the exit status. */
  int run(Console console) throws IOException;
}
