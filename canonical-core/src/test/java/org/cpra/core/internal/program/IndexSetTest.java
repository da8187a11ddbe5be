package org.cpra.core.internal.program;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IndexSetTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 63, 64, 65, 4032, 4095, 4096, 4097, 20_000})
  void agreesWithASortedSet(int capacity) {
    SplittableRandom random = new SplittableRandom(capacity);
    IndexSet set = new IndexSet(capacity);
    TreeSet<Integer> expected = new TreeSet<>();
    for (int step = 0; step < 2000; step++) {
      int i = random.nextInt(10) == 0 ? capacity - 1 : random.nextInt(capacity);
      if (random.nextBoolean()) {
        set.add(i);
        expected.add(i);
      } else {
        assertThat(set.pollLast(capacity))
            .isEqualTo(Objects.requireNonNullElse(expected.pollLast(), -1));
      }
      int from = random.nextInt(capacity + 1);
      assertThat(set.next(from)).isEqualTo(Objects.requireNonNullElse(expected.ceiling(from), -1));
    }
    assertThat(set.drain()).containsExactly(expected.stream().mapToInt(i -> i).toArray());
    assertThat(set.isEmpty()).isTrue();
  }
}
