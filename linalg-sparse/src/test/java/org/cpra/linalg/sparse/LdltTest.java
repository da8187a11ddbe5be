package org.cpra.linalg.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cpra.linalg.Backend;
import org.cpra.linalg.Backends;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LdltTest {
  private static final Backend EJML = Backends.named("ejml");

  private static Adjacency randomGraph(int nodes, int edges, SplittableRandom random) {
    Adjacency.Builder builder = new Adjacency.Builder();
    for (int e = 0; e < edges; e++) {
      int i = random.nextInt(nodes);
      int j = random.nextInt(nodes);
      if (i != j) {
        builder.edge(i, j);
      }
    }
    return builder.build(nodes);
  }

  private static Adjacency grid(int side) {
    Adjacency.Builder builder = new Adjacency.Builder();
    for (int i = 0; i < side * side; i++) {
      if (i % side > 0) {
        builder.edge(i, i - 1);
      }
      if (i >= side) {
        builder.edge(i, i - side);
      }
    }
    return builder.build(side * side);
  }

  private static BlockMatrix dominant(Adjacency graph, double[] signs, SplittableRandom random) {
    int b = signs.length;
    BlockMatrix matrix = new BlockMatrix(graph, b);
    Arrays.setAll(matrix.offDiagonal, i -> random.nextDouble(-1, 1));
    Arrays.fill(matrix.diagonal, 0.5);
    for (int i = 0; i < matrix.order(); i++) {
      matrix.diagonal[matrix.diagonalIndex(i)] = signs[i % b] * b * (graph.degree(i / b) + 1);
    }
    return matrix;
  }

  private static void assertSolves(Ldlt factor, BlockMatrix matrix, SplittableRandom random) {
    double[] x = Vectors.random(matrix.order(), random);
    double[] b = new double[x.length];
    matrix.multiply(x, b);
    assertThat(factor.factor(matrix)).isTrue();
    assertThat(factor.solve(b)).containsExactly(x, within(1e-10));
  }

  @Test
  void solvesDefiniteAndQuasiDefiniteSystemsAgainOnOneAnalysis() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 150; trial++) {
      int nodes = 1 + random.nextInt(90);
      Adjacency graph = randomGraph(nodes, random.nextInt(5 * nodes), random);
      Symbolic symbolic = Symbolic.of(graph);
      for (double[] signs : new double[][] {{1}, {1, 1, 1}, {-1, -1, 1, 1}}) {
        Ldlt factor = new Ldlt(symbolic, signs, EJML, 2);
        assertSolves(factor, dominant(graph, signs, random), random);
        assertSolves(factor, dominant(graph, signs, random), random);
      }
    }
  }

  private static void assumeLoads(String name) {
    assumeTrue(
        Backends.all().stream()
            .anyMatch(backend -> backend.name().equals(name) && backend.load().isEmpty()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ejml", "la4j", "openblas"})
  void solvesWithFrontsLargeEnoughForTheBackEnd(String backend) {
    assumeLoads(backend);
    SplittableRandom random = new SplittableRandom(2);
    Adjacency graph = randomGraph(520, 14000, random);
    assertSolves(
        new Ldlt(Symbolic.of(graph), 2, Backends.named(backend), 2),
        dominant(graph, new double[] {1, 1}, random),
        random);
  }

  @Test
  void refusesAnIndefiniteMatrix() {
    BlockMatrix matrix = new BlockMatrix(grid(5), 1);
    Arrays.fill(matrix.offDiagonal, -1);
    Ldlt factor = new Ldlt(Symbolic.of(matrix.pattern), 1, EJML, 1);
    double threshold = 4 * Math.cos(Math.PI / 6);
    Arrays.fill(matrix.diagonal, threshold + 1e-9);
    assertThat(factor.factor(matrix)).isTrue();
    Arrays.fill(matrix.diagonal, threshold - 1e-9);
    assertThat(factor.factor(matrix)).isFalse();
  }

  @Test
  void countsTheFillThatEliminationMakes() {
    SplittableRandom random = new SplittableRandom(3);
    for (int trial = 0; trial < 40; trial++) {
      Adjacency graph = randomGraph(40, 20 + 3 * trial, random);
      EliminationTree tree = Symbolic.of(graph).tree;
      boolean[][] filled = new boolean[40][40];
      for (int e = 0; e < graph.edges(); e++) {
        int i = tree.position[graph.from[e]];
        int j = tree.position[graph.to[e]];
        filled[Math.min(i, j)][Math.max(i, j)] = true;
      }
      for (int j = 0; j < 40; j++) {
        int count = 1;
        for (int i = j + 1; i < 40; i++) {
          if (filled[j][i]) {
            count++;
            for (int k = i + 1; k < 40; k++) {
              filled[i][k] |= filled[j][k];
            }
          }
        }
        assertThat(tree.count[j]).isEqualTo(count);
      }
    }
  }

  @Test
  void ordersAStarWithoutFillAndItsHubLast() {
    int[] leaves = IntStream.range(1, 500).toArray();
    Symbolic symbolic = Symbolic.of(new Adjacency(500, new int[499], leaves));
    assertThat(symbolic.entries(1)).isEqualTo(999);
    assertThat(symbolic.tree.order[499]).isZero();
  }

  @Test
  void bothOrderingsBeatTheBandOnAGrid() {
    int side = 100;
    Adjacency grid = grid(side);
    double[] coordinates = new double[2 * grid.nodes];
    Arrays.setAll(coordinates, i -> i % 2 == 0 ? i / 2 % side : i / 2 / side);
    Symbolic dissected = Symbolic.of(grid, coordinates, 2, 2);
    double band = (double) side * side * side;
    assertThat(Symbolic.of(grid).entries(1)).isLessThan(0.25 * band);
    assertThat(dissected.entries(1)).isLessThan(0.35 * band);
    SplittableRandom random = new SplittableRandom(4);
    assertSolves(
        new Ldlt(dissected, 2, EJML, 2), dominant(grid, new double[] {1, 1}, random), random);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ejml", "openblas"})
  void selectedInverseEqualsTheSolvedColumns(String backend) {
    assumeLoads(backend);
    SplittableRandom random = new SplittableRandom(5);
    BlockMatrix matrix = dominant(grid(40), new double[] {1, 1}, random);
    Ldlt factor = new Ldlt(Symbolic.of(matrix.pattern), 2, Backends.named(backend), 2);
    factor.factor(matrix);
    double[] blocks = factor.inverseDiagonal();
    for (int i = 0; i < matrix.order(); i += 7) {
      double[] unit = new double[matrix.order()];
      unit[i] = 1;
      assertThat(Arrays.copyOfRange(blocks, 2 * i, 2 * i + 2))
          .containsExactly(
              Arrays.copyOfRange(factor.solve(unit), i - i % 2, i - i % 2 + 2), within(1e-12));
    }
  }

  @Test
  void solvesASystemWhoseLastNodesAreNegative() {
    SplittableRandom random = new SplittableRandom(3);
    for (int trial = 0; trial < 50; trial++) {
      int nodes = 1 + random.nextInt(90);
      int positive = random.nextInt(nodes + 1);
      Adjacency graph = randomGraph(nodes, random.nextInt(5 * nodes), random);
      BlockMatrix matrix = dominant(graph, new double[] {1}, random);
      IntStream.range(positive, nodes).forEach(i -> matrix.diagonal[i] *= -1);
      assertSolves(Ldlt.quasiDefinite(Symbolic.of(graph), 1, positive, EJML, 2), matrix, random);
    }
  }
}
