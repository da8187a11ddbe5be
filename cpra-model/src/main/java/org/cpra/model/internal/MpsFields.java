package org.cpra.model.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/** The fields of a line of MPS, which stand apart by spaces or in fixed columns. */
final class MpsFields {
  // Where the six fields of the fixed format begin and end.
  private static final int[] EDGES = {1, 3, 4, 12, 14, 22, 24, 36, 39, 47, 49, 61};

  private MpsFields() {}

  /** A comment begins with a dollar sign, in a word that is no name. */
  static String[] free(String line, Predicate<String> isName) {
    String[] words = line.strip().split("\\s+");
    for (int t = 1; t < words.length; t++) {
      if (words[t].equals("$") || (t > 1 && words[t].startsWith("$") && !isName.test(words[t]))) {
        return Arrays.copyOf(words, t);
      }
    }
    return words;
  }

  /**
   * Those that are not blank, and whose names may hold spaces. None if text stands between them.
   */
  static String[] fixed(String line, Predicate<String> isName) {
    List<String> fields = new ArrayList<>();
    for (int f = 0; f < EDGES.length; f += 2) {
      String field = part(line, EDGES[f], EDGES[f + 1]);
      if (!part(line, f == 0 ? 0 : EDGES[f - 1], EDGES[f]).isEmpty()) {
        return new String[0];
      }
      if (f > 2 && field.startsWith("$") && !isName.test(field)) {
        break;
      }
      fields.add(field);
    }
    return fields.stream().filter(field -> !field.isEmpty()).toArray(String[]::new);
  }

  /** Whether it leaves the first name blank, and so goes on with that of the line before. */
  static boolean continues(String line) {
    return part(line, 0, EDGES[4]).isEmpty();
  }

  private static String part(String line, int from, int to) {
    return line.substring(Math.min(line.length(), from), Math.min(line.length(), to)).strip();
  }
}
