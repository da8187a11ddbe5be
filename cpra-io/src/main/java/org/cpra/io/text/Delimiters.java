package org.cpra.io.text;

import java.nio.charset.StandardCharsets;
import java.util.List;

/** Finds the delimiter of a table from its first lines. */
final class Delimiters {
  // Rarest in ordinary text first. Spaces come before the comma, which may be a decimal mark.
  private static final byte[] CANDIDATES = {'\t', ';', '|', Fields.SPACES, ','};

  private Delimiters() {}

  static byte detect(List<byte[]> lines, int leastColumns) {
    // Titles come first, so the later half speaks for the table. A name before blanks says nothing.
    List<byte[]> body = lines.stream().filter(line -> !isLoneName(line)).toList();
    body = body.isEmpty() ? lines : body;
    body = body.subList(body.size() / 2, body.size());
    body = body.subList(0, Math.min(body.size(), 12));
    for (int columns : new int[] {leastColumns, 2}) {
      for (byte candidate : CANDIDATES) {
        int fitting = 0;
        for (byte[] line : body) {
          fitting += fits(line, candidate, columns) ? 1 : 0;
        }
        if (2 * fitting >= body.size() && fitting > 0) {
          return candidate;
        }
      }
    }
    return Fields.SPACES;
  }

  private static boolean isLoneName(byte[] line) {
    return ",;|\t".indexOf(line[line.length - 1]) >= 0
        && new String(line, StandardCharsets.ISO_8859_1).matches("[^,;|\t]++[,;|\t ]++");
  }

  private static boolean fits(byte[] line, byte delimiter, int columns) {
    Fields fields = new Fields();
    fields.split(line, 0, line.length, delimiter);
    if (fields.size < columns) {
      return false;
    }
    for (String field : fields.texts()) {
      boolean holdsAnother =
          switch (delimiter) {
            case Fields.SPACES ->
                (field.contains(",") && !Numbers.isNumber(field) && line[0] != '"')
                    || field.contains("\",")
                    || field.endsWith(",");
            case '\t' ->
                field.endsWith(",")
                    || field.endsWith(";")
                    || (field.matches("[-\\d.]+ +[-\\d. ]+") && !Numbers.isNumber(field));
            case ',' -> false;
            default ->
                field.chars().filter(c -> c == ',').count() >= columns - 1
                    && !Numbers.isNumber(field)
                    && commas(line) > fields.size
                    && !hasNumber(fields);
          };
      if (holdsAnother) {
        return false;
      }
    }
    return true;
  }

  private static int commas(byte[] line) {
    int count = 0;
    for (byte b : line) {
      count += b == ',' ? 1 : 0;
    }
    return count;
  }

  private static boolean hasNumber(Fields fields) {
    return fields.texts().stream().anyMatch(Numbers::isNumber);
  }
}
