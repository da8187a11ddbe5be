package org.cpra.global.internal.store;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Reads what a {@link Packer} wrote, in the same order. */
public final class Unpacker {
  private final ByteBuffer buffer;

  public Unpacker(byte[] bytes) {
    buffer = ByteBuffer.wrap(bytes);
  }

  public boolean flag() {
    return buffer.get() != 0;
  }

  public int index() {
    return buffer.getInt();
  }

  public long count() {
    return buffer.getLong();
  }

  public double number() {
    return buffer.getDouble();
  }

  public int[] indices() {
    int[] values = new int[index()];
    Arrays.setAll(values, t -> index());
    return values;
  }

  public double[] numbers() {
    double[] values = new double[index()];
    Arrays.setAll(values, t -> number());
    return values;
  }

  public byte[] bytes() {
    byte[] values = new byte[index()];
    buffer.get(values);
    return values;
  }

  public String text() {
    return new String(bytes(), StandardCharsets.UTF_8);
  }

  public <T> List<T> list(Supplier<T> each) {
    List<T> items = new ArrayList<>();
    each(() -> items.add(each.get()));
    return items;
  }

  /** Runs once for each item of a list. */
  public void each(Runnable item) {
    for (int left = index(); left > 0; left--) {
      item.run();
    }
  }

  public <T> Optional<T> optional(Supplier<T> present) {
    return list(present).stream().findFirst();
  }
}
