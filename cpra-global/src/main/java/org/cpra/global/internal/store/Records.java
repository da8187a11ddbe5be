package org.cpra.global.internal.store;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.EOFException;
import java.io.IOException;
import java.util.zip.CRC32;

/** The unit of every file here: a length, a checksum, and so many bytes. */
final class Records {
  static final int HEAD = 2 * Integer.BYTES;

  private Records() {}

  static void write(byte[] content, DataOutput out) throws IOException {
    out.writeInt(content.length);
    out.writeInt(checksum(content));
    out.write(content);
  }

  /**
   * From a file of that size. Whatever is wrong with the record, it is an early end of the file.
   */
  static byte[] read(DataInput in, long size) throws IOException {
    int length = in.readInt();
    int checksum = in.readInt();
    if (length < 1 || length > size) {
      throw new EOFException();
    }
    byte[] content = new byte[length];
    in.readFully(content);
    if (checksum != checksum(content)) {
      throw new EOFException();
    }
    return content;
  }

  private static int checksum(byte[] content) {
    CRC32 sum = new CRC32();
    sum.update(content);
    return (int) sum.getValue();
  }
}
