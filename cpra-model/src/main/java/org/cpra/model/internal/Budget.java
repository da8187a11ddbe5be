package org.cpra.model.internal;

import java.util.Locale;
import java.util.function.Function;
import org.cpra.io.InputException;
import org.cpra.io.text.Limits;

/**
 * Counts what a reader keeps, and refuses a file as soon as it passes a limit or cannot fit the
 * heap.
 */
final class Budget {
  // Less than each takes by the time that the model is built.
  private static final long BYTES_A_ROW = 400;
  private static final long BYTES_AN_ENTRY = 120;

  private static final long SPARE_DECLARATIONS = 500_000;

  private final long heap = Runtime.getRuntime().maxMemory();
  private final Draft draft;
  private final Function<String, InputException> fault;
  private long entries;
  private long declarations;

  Budget(Draft draft, Function<String, InputException> fault) {
    this.draft = draft;
    this.fault = fault;
  }

  /** A term, a bound, a row or a node of a formula. */
  void countEntry() {
    entries++;
    require(draft.variables.size(), draft.rows.size());
  }

  /** A line that declares a variable, of which a file has use for only a few each. */
  void countDeclaration() {
    long most = SPARE_DECLARATIONS + 10L * draft.variables.size();
    if (++declarations > most) {
      throw fault.apply("there are more bounds and declarations than the limit of " + most);
    }
  }

  void require(long variables, long rows) {
    if (Math.max(variables, rows) > Limits.NODES) {
      throw fault.apply(
          "there are more "
              + (rows > variables ? "rows" : "variables")
              + " than the limit of "
              + Limits.NODES);
    }
    if (entries > Limits.RECORDS) {
      throw fault.apply("there are more terms and bounds than the limit of " + Limits.RECORDS);
    }
    if (BYTES_A_ROW * (variables + rows) + BYTES_AN_ENTRY * entries > heap) {
      throw fault.apply(
          String.format(
              Locale.ROOT,
              "%d variables, %d rows and %d entries are too many for the memory limit of %d MB",
              variables,
              rows,
              entries,
              heap >> 20));
    }
  }
}
