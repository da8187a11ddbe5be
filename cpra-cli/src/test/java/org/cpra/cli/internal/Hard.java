package org.cpra.cli.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Small simulated inputs that need a tree. */
final class Hard {
  private static final int ITEMS = 22;
  private static final int SACKS = 4;

  private Hard() {}

  static String command(String kind) {
    return switch (kind) {
      case "graph" -> "maxcut solve --exact";
      case "spins" -> "ising solve --exact";
      case "box" -> "solve --method global --set relaxation=semidefinite --set triangles=off";
      default -> "solve";
    };
  }

  static String text(String kind, SplittableRandom random) {
    return switch (kind) {
      case "knapsack" -> knapsack(weights(ITEMS, random));
      case "large" -> knapsack(weights(4 * ITEMS, random));
      case "box" -> box(random);
      case "waves" -> waves(random);
      case "graph" -> twoCliques(random);
      default -> lattice(random);
    };
  }

  /** The last row is the worth. */
  private static int[][] weights(int items, SplittableRandom random) {
    int[][] rows = new int[SACKS + 1][];
    Arrays.setAll(rows, r -> random.ints(items, 1, 100).toArray());
    Arrays.setAll(rows[SACKS], i -> Arrays.stream(rows).mapToInt(row -> row[i]).sum());
    return rows;
  }

  private static String sum(int[] row) {
    return IntStream.range(0, row.length)
        .mapToObj(i -> row[i] + " x" + i)
        .collect(Collectors.joining(" + "));
  }

  private static String bits(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> " x" + i)
        .collect(Collectors.joining("", "binary\n", "\nend\n"));
  }

  private static String knapsack(int[][] rows) {
    return Arrays.stream(rows, 0, SACKS)
        .map(row -> sum(row) + " <= " + Arrays.stream(row).sum() / 2 + "\n")
        .collect(
            Collectors.joining("", "max\n" + sum(rows[SACKS]) + "\nst\n", bits(rows[0].length)));
  }

  /** By trying every subset. */
  static double bestKnapsack(SplittableRandom random) {
    int[][] rows = weights(ITEMS, random);
    int[] room = Arrays.stream(rows).mapToInt(row -> Arrays.stream(row).sum() / 2).toArray();
    room[SACKS] = 0;
    return best(rows, room, 0);
  }

  private static int best(int[][] rows, int[] room, int item) {
    if (Arrays.stream(room, 0, SACKS).anyMatch(left -> left < 0)) {
      return 0;
    }
    if (item == ITEMS) {
      return -room[SACKS];
    }
    int[] less = IntStream.rangeClosed(0, SACKS).map(r -> room[r] - rows[r][item]).toArray();
    return Math.max(best(rows, room, item + 1), best(rows, less, item + 1));
  }

  private static String box(SplittableRandom random) {
    StringBuilder text = new StringBuilder("min\n[ 0 x0^2");
    StringBuilder bounds = new StringBuilder(" ]/2\nst\nbounds\n");
    for (int i = 0; i < 14; i++) {
      for (int j = 0; j < i; j++) {
        text.append(String.format(Locale.ROOT, " %+d x%d*x%d", random.nextInt(-50, 50), i, j));
      }
      bounds.append("-1 <= x" + i + " <= 1\n");
    }
    return text + bounds.toString() + "end\n";
  }

  /** A sum of sines of linear forms in three variables, as NL. */
  private static String waves(SplittableRandom random) {
    StringBuilder text =
        new StringBuilder(
            "g3 1 1 0;3 0 1 0 0;0 1;0 0;0 3 0;0 0 0 1;0 0 0 0 0;0 0;0 0;0 0 0 0 0;O0 0;o54;7");
    for (int k = 0; k < 7; k++) {
      text.append(";o41;o54;4;n" + random.nextInt(6));
      IntStream.range(0, 3)
          .forEach(i -> text.append(";o2;n" + random.nextInt(-20, 20) / 10.0 + ";v" + i));
    }
    return (text + ";b" + ";0 -3 3".repeat(3) + ";").replace(';', '\n');
  }

  /** Two components, and so two trees. */
  private static String twoCliques(SplittableRandom random) {
    StringBuilder text = new StringBuilder();
    for (String name : List.of("a", "b")) {
      for (int i = 0; i < 17; i++) {
        for (int j = 0; j < i; j++) {
          text.append(name + i + " " + name + j + " " + random.nextInt(75, 100) / 100.0 + "\n");
        }
      }
    }
    return text.toString();
  }

  /** A sparse spin glass on a ring with chords. */
  private static String lattice(SplittableRandom random) {
    StringBuilder text = new StringBuilder();
    int spins = 50;
    for (int i = 0; i < spins; i++) {
      for (int step : new int[] {1, 5, 13, 22}) {
        text.append(
            "s"
                + i
                + " s"
                + (i + step) % spins
                + " "
                + random.nextDouble(0.8, 1.2) * (random.nextBoolean() ? 1 : -1)
                + "\n");
      }
    }
    return text.toString();
  }
}
