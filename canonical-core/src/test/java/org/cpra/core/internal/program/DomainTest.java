package org.cpra.core.internal.program;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.CanonicalProblem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DomainTest {
  private static final Domain.Cause CAUSE = new Domain.Cause() {};
  private static final double INF = Double.POSITIVE_INFINITY;

  /** Variable 0 is whole, and variable 2 is free. */
  private static Domain domain() {
    Program program =
        Program.of(CanonicalProblem.builder(3).bounds(0, -9, 9).bounds(1, -9, 9).whole(0).build());
    return new Domain(program, program.bounds);
  }

  static List<Double> ends(Box box) {
    return IntStream.range(0, box.size())
        .boxed()
        .flatMap(i -> Stream.of(box.lower(i), box.upper(i)))
        .toList();
  }

  @Test
  void tellsOfEachChangeAndItsCauseAndOfNothingElse() {
    Domain domain = domain();
    List<String> heard = new ArrayList<>();
    domain.addObserver(
        (index, cause) -> heard.add(index + " " + (cause.equals(CAUSE) ? "given" : cause)));
    domain.narrow(1, -9, 9, CAUSE);
    domain.narrow(0, -9.5, Double.NaN, CAUSE);
    domain.narrow(0, -1.5, 7.5, CAUSE);
    domain.branch(0, 2.5, true);
    domain.branch(1, 2.5, false);
    domain.raise(4, CAUSE);
    domain.raise(4, CAUSE);
    assertThat(domain.bound()).isEqualTo(4);
    domain.narrow(1, 3, 4, CAUSE);
    domain.narrow(2, 0, 1, CAUSE);
    assertThat(domain.isEmpty()).isTrue();
    assertThat(ends(domain)).containsExactly(3.0, 7.0, -9.0, 2.5, -INF, INF);
    assertThat(heard)
        .containsExactly(
            "0 given",
            "0 " + new Domain.Side(0, 2.5, true),
            "1 " + new Domain.Side(1, 2.5, false),
            "3 given",
            "3 given");
  }

  @ParameterizedTest
  @CsvSource({
    "1e-200, 1e-150, 0, 1e-100",
    "-1e-150, -1e-200, -1e-100, 0",
    "1e-100, 1e100, 1e-100, 1e100",
    "-1e100, 0, -1e100, 0",
    "1e150, 1e200, 1e100, Infinity",
    "-1e200, -1e150, -Infinity, -1e100"
  })
  void anExtremeEndMovesOutward(double low, double high, double lower, double upper) {
    Domain domain = domain();
    domain.narrow(2, low, high, CAUSE);
    assertThat(ends(domain)).endsWith(lower, upper);
  }

  @ParameterizedTest
  @CsvSource({
    "0, -9, true", "0, 8.5, true", "0, 9, false", "0, -9.5, false", "1, -9, false", "1, 0, true",
        "1, 9, false",
    "1, 1e-200, false", "2, 1e100, true", "2, -1e-100, true", "2, 1e200, false", "2, NaN, false",
        "3, 0, false", "-1, 0, false"
  })
  void aBranchMustShrinkBothSides(int i, double at, boolean can) {
    assertThat(domain().canBranch(i, at)).isEqualTo(can);
  }

  @Test
  void aWholeVariableIsNotSplitWhereItsValuesHaveNoNext() {
    Program program = Program.of(CanonicalProblem.builder(1).bounds(0, 0, INF).whole(0).build());
    Domain domain = new Domain(program, program.bounds);
    assertThat(List.of(domain.canBranch(0, 0x1p52 - 1), domain.canBranch(0, 0x1p52)))
        .containsExactly(true, false);
    domain.branch(0, 7, false);
    assertThat(domain.upper(0)).isEqualTo(7);
  }

  @Test
  void anyDomainComesToTheSameBoxAtAMark() {
    SplittableRandom random = new SplittableRandom(1);
    List<Domain> domains = List.of(domain(), domain());
    List<Domain.Mark> marks = new ArrayList<>(List.of(Domain.Mark.START));
    List<Box> boxes = new ArrayList<>(List.of(domain().copy(3)));
    for (int step = 0; step < 500; step++) {
      Domain domain = domains.get(random.nextInt(2));
      int earlier = random.nextInt(marks.size());
      domain.moveTo(marks.get(earlier));
      assertThat(ends(domain)).isEqualTo(ends(boxes.get(earlier)));
      assertThat(domain.bound()).isEqualTo(boxes.get(earlier).bound());
      for (int change = random.nextInt(4); change > 0; change--) {
        domain.narrow(
            random.nextInt(3), random.nextDouble(-12, 1), random.nextDouble(-1, 12), CAUSE);
        domain.raise(random.nextDouble(), CAUSE);
      }
      if (random.nextBoolean()) {
        domain.mark();
        domain.narrow(1, random.nextDouble(-9, 0), 9, CAUSE);
        marks.add(domain.mark());
        boxes.add(domain.copy(3));
      }
    }
  }

  @Test
  void aMarkHoldsOnlyWhatHasChanged() {
    Domain domain = domain();
    IntStream.range(0, 8).forEach(low -> domain.narrow(1, low, 9, CAUSE));
    assertThat(domain.mark().lastChanges()).isEqualTo(1);
    domain.narrow(0, 0, 1, CAUSE);
    assertThat(domain.mark().lastChanges()).isEqualTo(2);
  }
}
