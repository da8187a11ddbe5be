package org.cpra.model.internal;

import java.util.Arrays;
import org.cpra.io.InputException;

/**
 * The counts in lines 2 to 10 of an NL file. Older writers leave out the later ones of a line.
 *
 * @param nonlinear the variables that are so in constraints, in objectives, and in both
 * @param whole the binary and other whole ones that are linear; and those that are nonlinear in
 *     both parts, in constraints, and in objectives
 * @param entries those of the linear parts
 */
record NlHeader(
    int variables,
    int rows,
    int goals,
    int[] nonlinear,
    int arithmetic,
    int[] whole,
    long entries) {
  /** After the first line. */
  static NlHeader read(NlText lines) {
    int[] sizes = counts(lines, 3, 6);
    new Budget(new Draft(), lines::fault).require(sizes[0], sizes[1]);
    if (sizes[5] > 0) {
      throw lines.fault("logical constraints have no canonical form");
    }
    lines.next().next();
    int[] nonlinear = counts(lines, 2, 3);
    int[] functions = counts(lines, 2, 3);
    if (functions[1] > 0) {
      throw lines.fault("imported functions have no canonical form");
    }
    int[] whole = counts(lines, 2, 5);
    if (Arrays.stream(whole).asLongStream().sum() > sizes[0]) {
      throw lines.fault("there are more whole variables than variables");
    }
    long entries = Arrays.stream(counts(lines, 2, 2)).asLongStream().sum();
    lines.next().next();
    return new NlHeader(sizes[0], sizes[1], sizes[2], nonlinear, functions[2], whole, entries);
  }

  private static int[] counts(NlText lines, int least, int most) {
    lines.next();
    int[] counts = new int[most];
    Arrays.setAll(counts, t -> t < least ? lines.count() : lines.countOrZero());
    return counts;
  }

  /**
   * The variables come in groups, each with its whole ones last: nonlinear in both parts, in
   * constraints, in objectives, and linear. The header's second count says where the third group
   * ends. JuMP leaves the second group out of it, which shows in a tree that reaches further.
   */
  void markWhole(Draft draft, int reached, String file) {
    int end = Math.max(nonlinear[0], nonlinear[1]);
    int[] ends = {
      variables - whole[1],
      variables,
      nonlinear[2],
      nonlinear[0],
      reached > end ? nonlinear[0] + nonlinear[1] - nonlinear[2] : end
    };
    for (int group = 0; group < ends.length; group++) {
      if (whole[group] > 0 && (ends[group] > variables || ends[group] < whole[group])) {
        throw new InputException(
            file, "the header's counts of nonlinear and whole variables do not fit together");
      }
      for (int i = ends[group] - whole[group]; i < ends[group]; i++) {
        draft.variables.get(i).whole = true;
        if (group == 0) {
          draft.variables.get(i).makeBinary();
        }
      }
    }
  }
}
