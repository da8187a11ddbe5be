package org.cpra.global.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import org.cpra.core.SolverOptions;
import org.cpra.core.Termination;
import org.cpra.core.spi.SolveContext;
import org.junit.jupiter.api.Test;

class TreeSearchTest {
  private record Interval(int from, int to, double bytes) implements TreeSearch.Node {
    /** Of (k − 700.3)² on the interval, less a slack that vanishes with its length. */
    @Override
    public double bound() {
      return Math.pow(Math.max(from, Math.min(to, 700.3)) - 700.3, 2) - (to - from);
    }
  }

  private static final class Halving implements TreeSearch.Client<Interval> {
    double best = Double.POSITIVE_INFINITY;

    @Override
    public TreeSearch.Visit<Interval> explore(Interval node, int slot) {
      int middle = (node.from + node.to) / 2;
      return node.from == node.to
          ? new TreeSearch.Visit<>(
              List.of(), node.bound(), 1, () -> best = Math.min(best, node.bound()))
          : new TreeSearch.Visit<>(
              List.of(
                  new Interval(node.from, middle, node.bytes),
                  new Interval(middle + 1, node.to, node.bytes)),
              Double.POSITIVE_INFINITY,
              1,
              () -> {});
    }

    @Override
    public boolean closes(double bound) {
      return bound >= best;
    }

    @Override
    public Optional<Termination> afterBatch(long nodes, double bound) {
      return Optional.empty();
    }
  }

  /** Each node's bound is its depth, so best first would hold a whole level. */
  private record Level(double bound, double bytes) implements TreeSearch.Node {}

  @Test
  void goesDepthFirstWhereALevelWouldNotFit() {
    int depth = 15;
    TreeSearch.Client<Level> client =
        new TreeSearch.Client<>() {
          @Override
          public TreeSearch.Visit<Level> explore(Level node, int slot) {
            Level child = new Level(node.bound + 1, node.bytes);
            return new TreeSearch.Visit<>(
                List.of(child, child), Double.POSITIVE_INFINITY, 1, () -> {});
          }

          @Override
          public boolean closes(double bound) {
            return bound >= depth;
          }

          @Override
          public Optional<Termination> afterBatch(long nodes, double bound) {
            assertThat(bound >= depth).isEqualTo(nodes == (1 << depth) - 1);
            return Optional.empty();
          }
        };
    TreeSearch<Level> search =
        new TreeSearch<>(
            new Level(0, SolveContext.usableBytes() / 10_000),
            client,
            new SolveContext(SolverOptions.defaults()));
    assertThat(search.run()).isEmpty();
    assertThat(search.nodes()).isEqualTo((1 << depth) - 1);
    assertThat(search.bound()).isEqualTo(depth);
  }

  @Test
  void endsWithTheLeastLeafAsItsBound() {
    Halving client = new Halving();
    TreeSearch<Interval> search =
        new TreeSearch<>(
            new Interval(0, 100_000, 1), client, new SolveContext(SolverOptions.defaults()));
    assertThat(search.run()).isEmpty();
    assertThat(search.bound()).isEqualTo(client.best).isCloseTo(0.09, within(1e-9));
    assertThat(search.nodes()).isLessThan(500);
  }

  @Test
  void stopsWithItsOpenBoundBeforeTheMemoryIsFull() {
    TreeSearch<Interval> search =
        new TreeSearch<>(
            new Interval(0, 100_000, SolveContext.usableBytes() / 10),
            new Halving(),
            new SolveContext(SolverOptions.defaults()));
    assertThat(search.run().orElseThrow().reason()).isEqualTo(Termination.Reason.MEMORY_LIMIT);
    assertThat(search.bound()).isBetween(-100_000.0, 0.0);
  }
}
