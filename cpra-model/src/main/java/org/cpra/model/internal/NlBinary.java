package org.cpra.model.internal;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.cpra.io.text.Source;

/** The binary form of NL, which AMPL writes by default. Its header is text too. */
final class NlBinary implements NlFields {
  private static final int HEADER_LINES = 10;
  private static final int LONGEST_WORD = 1000;
  private static final int LONGEST_HEADER = 100_000;

  private final Source source;
  private final InputStream bytes;
  private ByteOrder order = ByteOrder.LITTLE_ENDIAN;
  private long taken;
  private long start;

  NlBinary(Source source) {
    this.source = source;
    bytes = new BufferedInputStream(source.bytes());
  }

  /** It must be taken first. */
  Input header() {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    for (int lines = 0; lines < HEADER_LINES && text.size() < LONGEST_HEADER; ) {
      byte next = take(1).get();
      text.write(next);
      lines += next == '\n' ? 1 : 0;
    }
    return Input.of(source.name, text.toByteArray());
  }

  /** By the header's kind of arithmetic, in which 0 stands for that of the machine. */
  void setArithmetic(int kind) {
    if (kind > 2) {
      throw fault(
          "its numbers are not those of IEEE 754; let AMPL write the text form, by 'write gSTUB;'");
    }
    order = kind == 2 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }

  private ByteBuffer take(int count) {
    try {
      byte[] found = bytes.readNBytes(count);
      taken += found.length;
      if (found.length < count) {
        throw fault(taken, "the file is cut short");
      }
      return ByteBuffer.wrap(found).order(order);
    } catch (IOException e) {
      throw source.failure(e);
    }
  }

  @Override
  public boolean hasNext() {
    try {
      bytes.mark(1);
      boolean hasMore = bytes.read() >= 0;
      bytes.reset();
      return hasMore;
    } catch (IOException e) {
      throw source.failure(e);
    }
  }

  @Override
  public char letter() {
    next();
    return (char) Byte.toUnsignedInt(take(1).get());
  }

  @Override
  public NlBinary next() {
    start = taken;
    return this;
  }

  @Override
  public int kind() {
    return letter() - '0';
  }

  @Override
  public double whole(boolean isShort) {
    return isShort ? take(Short.BYTES).getShort() : take(Integer.BYTES).getInt();
  }

  @Override
  public double real() {
    double value = take(Double.BYTES).getDouble();
    if (Double.isNaN(value)) {
      throw fault("expected a number, not NaN");
    }
    return value;
  }

  @Override
  public String word() {
    return new String(take(index(LONGEST_WORD, "name of length")).array(), StandardCharsets.UTF_8);
  }

  @Override
  public long position() {
    return start + 1;
  }

  @Override
  public InputException fault(long position, String cause) {
    return new InputException(source.name, "byte " + position + " of the binary form: " + cause);
  }
}
