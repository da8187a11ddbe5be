package org.cpra.model.internal;

import java.util.StringTokenizer;
import org.cpra.io.InputException;
import org.cpra.io.text.TextLines;

/** The text form of NL, in which a record is a line, and may end with a comment. */
final class NlText implements NlFields {
  private final TextLines lines;
  private StringTokenizer words = new StringTokenizer("");

  NlText(TextLines lines) {
    this.lines = lines;
  }

  @Override
  public boolean hasNext() {
    while (lines.next()) {
      if (!content().isEmpty()) {
        lines.keep();
        return true;
      }
    }
    return false;
  }

  private String content() {
    int comment = lines.text().indexOf('#');
    return (comment < 0 ? lines.text() : lines.text().substring(0, comment)).strip();
  }

  private String nextContent() {
    if (!hasNext() || !lines.next()) {
      throw fault("the file is cut short");
    }
    return content();
  }

  @Override
  public char letter() {
    String text = nextContent();
    words = new StringTokenizer(text.substring(1));
    return text.charAt(0);
  }

  @Override
  public NlText next() {
    words = new StringTokenizer(nextContent());
    return this;
  }

  @Override
  public int kind() {
    return next().count();
  }

  /** A count that older writers leave out. */
  int countOrZero() {
    return words.hasMoreTokens() ? count() : 0;
  }

  @Override
  public double whole(boolean isShort) {
    return real();
  }

  @Override
  public double real() {
    return Values.any(word(), lines);
  }

  @Override
  public String word() {
    if (!words.hasMoreTokens()) {
      throw fault("the line is cut short");
    }
    return words.nextToken();
  }

  @Override
  public long position() {
    return Math.max(1, lines.number());
  }

  @Override
  public InputException fault(long line, String cause) {
    return new InputException(lines.name(), line, cause);
  }
}
