package org.cpra.verify.internal;

/** A step that can be read, but does not hold. */
public final class Flaw extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean hasPlace;

  private Flaw(String cause, boolean hasPlace) {
    super(cause);
    this.hasPlace = hasPlace;
  }

  /** The same with the file and the line in its message, unless it has them. */
  public Flaw at(Words words) {
    return hasPlace ? this : new Flaw(words.place() + ": " + getMessage(), true);
  }

  public static void unless(boolean holds, String cause) {
    if (!holds) {
      throw new Flaw(cause, false);
    }
  }
}
