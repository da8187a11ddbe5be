package org.cpra.snl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.cpra.core.SolverOptions;
import org.cpra.core.Status;
import org.cpra.linalg.sparse.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class AutoTest {
  @ParameterizedTest
  @CsvSource({
    "2, 300, 4, 0.125, 0.05",
    "2, 300, 30, 0.1, 0.01",
    "2, 300, 30, 0.12, 0.1",
    "3, 200, 8, 0.32, 0.01",
    "2, 4000, 40, 0.04, 0.01",
    "2, 200, 0, 0.16, 0.02"
  })
  void reachesTheBestFit(int dim, int sensors, int anchors, double range, double noise) {
    Dataset data = Simulation.radio(dim, sensors, anchors, range, noise, 11);
    Localization result = Localizer.auto().locate(data.network());
    assertThat(result.objective()).isLessThan(1.02 * Networks.bestFit(data));
    assertThat(result.status()).isEqualTo(Status.CRITICAL_POINT);
    assertThat(result.bound()).isEmpty();
    assertThat(result.suspects()).hasSizeLessThanOrEqualTo(noise < 0.1 ? 0 : 2);
  }

  @Test
  void settlesTheLooseNodesOfALargeMap() {
    Dataset data = Simulation.radio(2, 4000, 200, 0.034, 0.01, 3);
    Localization found = Localizer.auto().locate(data.network());
    assertThat(data.network().normalized.ranges.links()).isGreaterThan(20_000);
    assertThat(found.objective()).isLessThan(Networks.bestFit(data) * (1 + 1e-6));
  }

  @Test
  void unfoldsAHorseshoe() {
    Dataset square = Simulation.radio(2, 450, 0, 0.11, 0.05, 5);
    Network.Builder builder = Network.builder(2);
    Map<String, double[]> truth = new HashMap<>(square.truth());
    truth.values().removeIf(p -> p[0] > 0.3 && Math.abs(p[1] - 0.5) < 0.2);
    truth.keySet().stream().sorted().limit(6).forEach(id -> builder.anchor(id, truth.get(id)));
    Networks.rows(square.network()).stream()
        .filter(row -> truth.containsKey(row[0]) && truth.containsKey(row[1]))
        .forEach(
            row ->
                builder.range(
                    row[0], row[1], Double.parseDouble(row[2]), Double.parseDouble(row[3])));
    Dataset horseshoe = new Dataset(builder.build(), truth);
    assertThat(Localizer.auto().locate(horseshoe.network()).objective())
        .isLessThan(1.02 * Networks.bestFit(horseshoe));
  }

  @Test
  void anExactShapeWithoutAnchorsIsProvedOptimalInAStatedFrame() {
    Dataset data = Simulation.radio(3, 80, 0, 0.5, 0, 2);
    Localization result = Localizer.auto().locate(data.network());
    assertThat(result.isOptimal()).isTrue();
    assertThat(result.rmsd(data.truth())).isLessThan(1e-9);
    String[] words = result.frame().split(",? ");
    assertThat(result.position(words[0])).containsExactly(new double[3], within(1e-12));
    assertThat(result.position(words[4])[0]).isPositive();
    assertThat(result.position(words[4])[1]).isCloseTo(0, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void movingTurningScalingAndShufflingChangeNothingElse(long seed) {
    Network network = Simulation.radio(2, 120, 6, 0.17, 0.03, seed).network();
    List<String[]> rows = Networks.rows(network);
    Collections.shuffle(rows, new Random(seed));
    UnaryOperator<double[]> move =
        p ->
            new double[] {
              2e6 + 1000 * (0.6 * p[0] - 0.8 * p[1]), -5e5 + 1000 * (0.8 * p[0] + 0.6 * p[1])
            };
    Network.Builder moved = Network.builder(2);
    network.anchors().forEach((id, p) -> moved.anchor(id, move.apply(p)));
    rows.forEach(
        row ->
            moved.range(
                row[1],
                row[0],
                1000 * Double.parseDouble(row[2]),
                1000 * Double.parseDouble(row[3])));
    Localization before = Localizer.auto().locate(network);
    Localization after =
        Localizer.auto().locate(moved.build(), SolverOptions.defaults().withThreads(1));
    assertThat(after.objective()).isCloseTo(before.objective(), withinPercentage(1e-6));
    for (String id : network.sensors()) {
      assertThat(after.verdict(id)).isEqualTo(before.verdict(id));
      if (before.verdict(id) != Verdict.UNDETERMINED) {
        assertThat(after.position(id))
            .as(id)
            .containsExactly(move.apply(before.position(id)), within(1e-3));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Loss.class)
  void theObjectiveSumsEveryReadingAndBadOnesAreSetAside(Loss loss) {
    double[][] anchors = {{0, 0}, {10, 0}, {0, 10}};
    double[][] readings = {{0, 5.1, 0.1}, {0, 4.8, 0.2}, {1, 8, 0.1}, {2, 6.8, 0.1}, {2, 6.6, 0.3}};
    Network.Builder builder =
        Network.builder(2).range("t", "0", 0, 1).range("1", "t", -3, 1).range("0", "1", 10.1, 0.1);
    for (double[] reading : readings) {
      String anchor = Integer.toString((int) reading[0]);
      builder
          .anchor(anchor, anchors[(int) reading[0]])
          .range(
              reading[2] > 0.1 ? anchor : "t",
              reading[2] > 0.1 ? "t" : anchor,
              reading[1],
              reading[2]);
    }
    Localization result = Localizer.auto().withLoss(loss).locate(builder.build());
    int power = loss == Loss.RANGE ? 1 : 2;
    ToDoubleFunction<double[]> total =
        p ->
            50 * Math.pow(Math.pow(10.1, power) - Math.pow(10, power), 2)
                + Arrays.stream(readings)
                    .mapToDouble(
                        r ->
                            Math.pow(
                                    (Math.pow(Networks.distance(p, anchors[(int) r[0]]), power)
                                            - Math.pow(r[1], power))
                                        / r[2],
                                    2)
                                / 2)
                    .sum();
    assertThat(result.objective())
        .isCloseTo(total.applyAsDouble(result.position("t")), withinPercentage(1e-8));
    for (double[] way : new double[][] {{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
      assertThat(total.applyAsDouble(Vectors.plus(result.position("t"), 1e-5, way)))
          .isGreaterThan(result.objective());
    }
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("set aside 2 readings"));
  }

  @Test
  void aRobustFitSurvivesLinksThatReadTooLong() {
    Dataset clean = Simulation.radio(2, 300, 8, 0.15, 0.01, 4);
    Network.Builder spoiled = Network.builder(2);
    clean.network().anchors().forEach(spoiled::anchor);
    Random random = new Random(1);
    int wild = 0;
    for (String[] row : Networks.rows(clean.network())) {
      double stretch = random.nextDouble() < 0.05 ? 1.5 + 1.5 * random.nextDouble() : 1;
      wild += stretch > 1 ? 1 : 0;
      spoiled.range(
          row[0], row[1], stretch * Double.parseDouble(row[2]), Double.parseDouble(row[3]));
    }
    Network network = spoiled.build();
    Localization robust = Localizer.auto().robust().locate(network);
    assertThat(robust.rmsd(clean.truth()))
        .isLessThan(2 * Localizer.auto().locate(clean.network()).rmsd(clean.truth()));
    assertThat(robust.suspects().size()).isCloseTo(wild, withinPercentage(5));
    assertThat(Localizer.auto().locate(network).warnings())
        .anyMatch(warning -> warning.contains("cannot all be true"));
  }

  @Test
  void aWildLinkIsFoundEvenWhereLeastSquaresHidesIt() {
    for (int seed = 1; seed <= 8; seed++) {
      Dataset clean = Simulation.radio(2, 6, 4, 2, 0.01, seed);
      Network.Builder spoiled = Network.builder(2);
      clean.network().anchors().forEach(spoiled::anchor);
      List<String[]> rows = Networks.rows(clean.network());
      String[] wild = rows.get(4 * seed);
      rows.forEach(
          row ->
              spoiled.range(row[0], row[1], Double.parseDouble(row[2]) + (row == wild ? 0.5 : 0)));
      Localization result = Localizer.auto().robust().locate(spoiled.build());
      Localization.Link worst = result.suspects().get(0);
      assertThat(List.of(worst.from(), worst.to())).containsExactlyInAnyOrder(wild[0], wild[1]);
      assertThat(result.rmsd(clean.truth())).isLessThan(0.03);
    }
  }

  @Test
  void oneWildReadingOfATagIsNamedAndDiscounted() {
    Network.Builder builder = Network.builder(2);
    double[] tag = {3, 4};
    for (int a = 0; a < 5; a++) {
      double[] anchor = {10 * Math.cos(1.3 * a), 10 * Math.sin(1.3 * a)};
      builder
          .anchor("a" + a, anchor)
          .range(
              "tag",
              "a" + a,
              Networks.distance(tag, anchor) + (a == 2 ? 6 : 0.02 * Math.cos(5 * a)));
    }
    Network network = builder.build();
    assertThat(Localizer.auto().locate(network).suspects())
        .extracting(Localization.Link::to)
        .containsExactly("a2");
    assertThat(Localizer.auto().robust().locate(network).position("tag"))
        .containsExactly(tag, within(0.05));
  }
}
