package org.cpra.global.internal.lp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class WarmTest {
  @Test
  void aNodeKeepsOnlyWhatHasChangedInItsBasis() {
    SplittableRandom random = new SplittableRandom(1);
    byte[] states = new byte[100_000];
    Warm warm =
        new Warm(List.of(), List.of())
            .next(List.of(), List.of(), List.of(), new BitSet(), states.clone());
    for (int depth = 1; depth <= 20; depth++) {
      states[random.nextInt(states.length)] = (byte) random.nextInt(1, 4);
      warm = warm.next(List.of(), List.of(), List.of(), new BitSet(), states.clone());
      assertThat(warm.states()).isEqualTo(states);
      assertThat(warm.bytes()).isLessThanOrEqualTo(4 * depth);
    }
  }
}
