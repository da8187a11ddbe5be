package org.cpra.global.internal.store;

/** Where a record begins, in the journal of that job. */
public record Address(long job, long offset) {
  public static Address read(Unpacker in) {
    return new Address(in.count(), in.count());
  }

  public void write(Packer out) {
    out.count(job).count(offset);
  }
}
