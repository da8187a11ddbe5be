package org.cpra.global.internal.store;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.Consumer;

/** Values as bytes, most significant first. An array, a list or a text begins with its length. */
public final class Packer {
  private ByteBuffer buffer = ByteBuffer.allocate(1 << 7);

  public static byte[] pack(Consumer<Packer> content) {
    Packer out = new Packer();
    content.accept(out);
    return Arrays.copyOf(out.buffer.array(), out.buffer.position());
  }

  /** The SHA-256 of those bytes, in hexadecimal. */
  public static String digest(Consumer<Packer> content) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(pack(content)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }

  private Packer() {}

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      buffer =
          ByteBuffer.allocate(Math.addExact(buffer.capacity(), Math.max(bytes, buffer.capacity())))
              .put(buffer.flip());
    }
    return buffer;
  }

  public Packer flag(boolean value) {
    room(1).put((byte) (value ? 1 : 0));
    return this;
  }

  public Packer index(int value) {
    room(Integer.BYTES).putInt(value);
    return this;
  }

  public Packer count(long value) {
    room(Long.BYTES).putLong(value);
    return this;
  }

  public Packer number(double value) {
    room(Double.BYTES).putDouble(value);
    return this;
  }

  public Packer indices(int[] values) {
    index(values.length);
    for (int value : values) {
      index(value);
    }
    return this;
  }

  public Packer numbers(double[] values) {
    index(values.length);
    for (double value : values) {
      number(value);
    }
    return this;
  }

  public Packer bytes(byte[] values) {
    index(values.length).room(values.length).put(values);
    return this;
  }

  public Packer text(String value) {
    return bytes(value.getBytes(StandardCharsets.UTF_8));
  }

  public <T> Packer list(Collection<T> items, Consumer<T> each) {
    index(items.size());
    items.forEach(each);
    return this;
  }

  /** As a list of one or none. */
  public <T> Packer optional(Optional<T> item, Consumer<T> present) {
    return list(item.stream().toList(), present);
  }
}
