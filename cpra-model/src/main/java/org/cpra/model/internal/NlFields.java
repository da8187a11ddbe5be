package org.cpra.model.internal;

import org.cpra.io.InputException;
import org.cpra.io.text.Limits;
import org.cpra.model.internal.formula.Notation;

/** The fields of an NL file, one after another, in its text or its binary form. */
interface NlFields extends Declarations.Faults {
  boolean hasNext();

  /** Moves to the next record, and takes its first letter. */
  char letter();

  /** Moves to the next record, which begins with a number. */
  NlFields next();

  /** Moves to the next record, which begins with a kind of limit. */
  int kind();

  /** One that takes 4 bytes in the binary form, or else 2. */
  double whole(boolean isShort);

  double real();

  String word();

  /** Where the present record is; never 0. */
  long position();

  default InputException fault(String cause) {
    return fault(position(), cause);
  }

  /** A whole number that is not negative. */
  default int count() {
    double value = whole(false);
    if (!(value >= 0 && value <= Limits.RECORDS && value == Math.rint(value))) {
      throw fault("expected a count, not " + Values.quoted(Notation.number(value)));
    }
    return (int) value;
  }

  default int index(int size, String noun) {
    int index = count();
    if (index >= size) {
      throw fault("there is no " + noun + " " + index);
    }
    return index;
  }

  default double coefficient() {
    double value = real();
    if (!(Math.abs(value) <= Limits.MAGNITUDE)) {
      throw fault("the coefficient " + value + " is beyond " + Limits.MAGNITUDE);
    }
    return value;
  }

  default double limit() {
    double value = real();
    return Math.abs(value) >= Draft.INFINITE ? value * Double.POSITIVE_INFINITY : value;
  }
}
