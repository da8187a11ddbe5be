package org.cpra.global.internal.bound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cpra.core.spi.Row.NONE;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Functions;
import org.cpra.core.ProblemBuilder;
import org.cpra.core.Quadratic;
import org.cpra.core.internal.program.Program;
import org.cpra.global.Cut;
import org.cpra.global.Examples;
import org.cpra.global.Fact;
import org.cpra.linalg.sparse.Vectors;
import org.junit.jupiter.api.Test;

/** The checker against the same sums in exact arithmetic, and against closed forms. */
class NodeCheckerTest {
  private static final int CASES = Integer.getInteger("cases", 400);
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final double[] NO_LENGTHS = {};

  /**
   * Its measures are an equality, a linear and a quadratic inequality, and the argument of a
   * square.
   */
  private static Frame randomFrame(SplittableRandom random) {
    Supplier<Quadratic> linear =
        () ->
            Quadratic.builder()
                .b(0, random.nextGaussian())
                .b(1, random.nextGaussian())
                .b(3, 0.1)
                .constant(0.7)
                .build();
    ProblemBuilder builder =
        CanonicalProblem.builder(4)
            .objective(Examples.quadratic(4, 0.7, random))
            .equalTo(linear.get(), 0.3)
            .atMost(linear.get(), 0.3)
            .atMost(Examples.quadratic(4, 0.7, random), 1.1)
            .add(Functions.squares(4, 0), Examples.quadratic(4, 0.3, random));
    double size = Math.pow(10, random.nextInt(-2, 5));
    for (int i = 0; i < 3; i++) {
      double low = size * random.nextGaussian();
      builder.bounds(i, low, low + (i == 2 ? 3 : size * Math.pow(10, random.nextInt(-9, 1))));
    }
    Program program = Program.of(builder.whole(2).bounds(3, size, size).build());
    return new Frame(program, program.bounds, NO_LENGTHS);
  }

  private static Exact x(Frame frame, int i) {
    return Exact.of(frame.centre[i]).plus(frame.radius[i], Exact.variable(i));
  }

  private static Exact exactly(Frame frame, Fact fact) {
    return fact.kind() == Fact.Kind.ROW
        ? Exact.of(0).plus(-1, Exact.of(frame.program.measure(fact.index()), i -> x(frame, i)))
        : Exact.of(1).plus(fact.kind() == Fact.Kind.LOWER ? 1 : -1, Exact.variable(fact.index()));
  }

  private static Exact exactly(Frame frame, Cut cut) {
    if (cut instanceof Cut.Product product) {
      return exactly(frame, product.first()).times(exactly(frame, product.second()));
    }
    if (cut instanceof Cut.Split split) {
      Exact above = x(frame, split.variable()).plus(-1, Exact.of(split.below()));
      return above.times(above.plus(-1, Exact.of(1)));
    }
    if (cut instanceof Cut.Square square) {
      int i = square.variable();
      Exact root = Exact.of(frame.centre[i] - square.at()).plus(frame.radius[i], Exact.variable(i));
      return root.times(root);
    }
    IntFunction<Exact> y =
        i -> Exact.of(0).plus(i == ((Cut.Triangle) cut).flipped() ? -1 : 1, Exact.variable(i));
    return Exact.of(1)
        .plus(1, y.apply(0).times(y.apply(1).plus(1, y.apply(2))))
        .plus(1, y.apply(1).times(y.apply(2)));
  }

  private static List<Cut> randomCuts(Frame frame, SplittableRandom random) {
    Supplier<Fact> fact = () -> new Fact(Fact.Kind.values()[random.nextInt(3)], random.nextInt(2));
    return List.of(
        new Cut.Product(fact.get(), fact.get()),
        new Cut.Product(fact.get(), fact.get()),
        new Cut.Triangle(0, 1, 2, random.nextInt(4)),
        new Cut.Square(1, frame.centre[1] + random.nextGaussian()),
        new Cut.Split(2, Math.floor(frame.centre[2])));
  }

  @Test
  void aFrameHoldsItsBox() {
    for (int seed = 0; seed < CASES; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Frame frame = randomFrame(random);
      frame.place(1, random.nextGaussian(), random.nextDouble(), INF);
      for (int i = 0; i < 4; i++) {
        Exact centre = Exact.of(frame.centre[i]);
        assertThat(centre.plus(frame.radius[i], Exact.of(frame.low[i])).at())
            .isLessThanOrEqualTo(new BigDecimal(frame.box.lower(i)));
        assertThat(centre.plus(frame.radius[i], Exact.of(frame.high[i])).at())
            .isGreaterThanOrEqualTo(new BigDecimal(frame.box.upper(i)));
        assertThat(frame.x(i, frame.low[i])).isCloseTo(frame.box.lower(i), within(1e-10));
        assertThat(frame.x(i, frame.high[i])).isCloseTo(frame.box.upper(i), within(1e-10));
      }
    }
  }

  /**
   * At each corner of the frame, what is passed on misses the cut by no more than its stated error.
   */
  @Test
  void aCutIsEnclosedWithTheRoundingOfItsFactors() {
    for (int seed = 0; seed < CASES; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Frame frame = randomFrame(random);
      for (Cut cut : randomCuts(frame, random)) {
        Exact[] miss = {exactly(frame, cut), Exact.of(0)};
        frame.expand(
            cut,
            new Affine.Sink() {
              @Override
              public void add(int i, int j, double a, double b) {
                miss[0] =
                    miss[0].plus(-a, Exact.of(b).times(Exact.variable(i)).times(Exact.variable(j)));
              }

              @Override
              public void widen(int i, double error) {
                miss[1] = miss[1].plus(error, Exact.of(1));
              }
            });
        for (int corner = 0; corner < 8; corner++) {
          BigDecimal value = BigDecimal.ZERO;
          for (var term : miss[0].terms().entrySet()) {
            int signs = corner;
            double y =
                term.getKey().stream()
                    .mapToDouble(i -> i == 3 ? 0 : 1 - 2 * (signs >> i & 1))
                    .reduce(1, (a, b) -> a * b);
            value = value.add(term.getValue().multiply(new BigDecimal(y)));
          }
          assertThat(value.abs()).as("%d %s", seed, cut).isLessThanOrEqualTo(miss[1].at());
        }
      }
    }
  }

  /** Multipliers of the wrong sign are among them, and count only on equalities. */
  @Test
  void theBoundIsJustBelowThatOfExactArithmetic() {
    for (int seed = 0; seed < CASES; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Frame frame = randomFrame(random);
      Program program = frame.program;
      DoubleSupplier weight =
          () ->
              random.nextInt(3) == 0
                  ? 0
                  : random.nextDouble(-1, 2) * Math.pow(10, random.nextInt(-3, 4));
      Multipliers given = new Multipliers(program, true);
      Arrays.setAll(given.sigma, k -> weight.getAsDouble());
      Exact sum =
          Exact.of(program.objective, i -> x(frame, i))
              .plus(-given.sigma[3] / 8, Exact.of(given.sigma[3]));
      for (int k = 0; k < 4; k++) {
        sum =
            sum.plus(
                k == 0 || k == 3 ? given.sigma[k] : Math.max(0, given.sigma[k]),
                Exact.of(program.measure(k), i -> x(frame, i)));
      }
      for (Cut cut : randomCuts(frame, random)) {
        double w = weight.getAsDouble();
        given.addCut(cut, w);
        boolean isZero =
            cut instanceof Cut.Product p && List.of(p.first(), p.second()).contains(Fact.row(0));
        sum = sum.plus(isZero ? -w : -Math.max(0, w), exactly(frame, cut));
      }
      double[] w = DoubleStream.generate(weight).limit(7).toArray();
      given.multiples.add(
          new Multipliers.Multiple(0, new Affine(new int[] {2}, new double[] {w[0]}, w[1], 0)));
      given.multiples.add(
          new Multipliers.Multiple(1, new Affine(new int[] {2}, new double[] {w[0]}, w[1], 0)));
      sum =
          sum.plus(
              -1, exactly(frame, Fact.row(0)).times(Exact.of(w[1]).plus(w[0], Exact.variable(2))));
      given.squares.add(
          new Multipliers.Gram(new int[] {NONE, 1}, new double[][] {{w[2]}, {w[3], w[4]}}));
      for (Exact root :
          List.of(
              Exact.of(w[2]).plus(w[3], Exact.variable(1)),
              Exact.of(0).plus(w[4], Exact.variable(1)))) {
        sum = sum.plus(-1, root.times(root));
      }
      given.cycles.add(new Multipliers.Cycle(new int[] {0, 1, 2}, new int[] {1, 1, -1}, w[5]));
      given.cycles.add(new Multipliers.Cycle(new int[] {0, 1, 2}, new int[] {1, -1, -1}, w[6]));
      sum = sum.plus(-Math.max(0, w[5]), exactly(frame, new Cut.Triangle(0, 1, 2, 1)));
      Monomials all = new Monomials(program);
      all.addClique(Vectors.range(4));
      double bound = NodeChecker.check(frame, all, given).bound();
      BigDecimal least = sum.least(frame.high);
      double size =
          sum.terms().values().stream().mapToDouble(value -> value.abs().doubleValue()).sum();
      assertThat(new BigDecimal(bound)).as("%d", seed).isLessThanOrEqualTo(least);
      assertThat(bound).as("%d", seed).isCloseTo(least.doubleValue(), within(1e-9 * size));
    }
  }

  @Test
  void aCutThatDoesNotHoldIsNotAdmitted() {
    // Boxed and whole; boxed; boxed; fixed; a half-line; free and whole. Then the measures.
    Program program =
        Program.of(
            CanonicalProblem.builder(6)
                .atMost(Examples.sum(2), 1)
                .atMost(Quadratic.squareOf(1, 1), 1)
                .add(Functions.squares(1, 0), Examples.sum(2))
                .bounds(0, 0, 5)
                .bounds(1, 0, 5)
                .bounds(2, 0, 5)
                .bounds(3, 1, 1)
                .bounds(4, 0, INF)
                .whole(0, 5)
                .build());
    Frame frame = new Frame(program, program.bounds, NO_LENGTHS);
    assertThat(
            List.of(
                new Cut.Split(0, 9),
                new Cut.Split(5, 1 - 0x1p52),
                new Cut.Square(5, 1),
                new Cut.Triangle(2, 0, 1, 0),
                new Cut.Product(Fact.lower(4), Fact.row(0)),
                new Cut.Product(Fact.upper(0), Fact.row(3))))
        .allMatch(frame::admits);
    assertThat(
            List.of(
                new Cut.Split(1, 1),
                new Cut.Split(0, 1.5),
                new Cut.Split(5, 0x1p52),
                new Cut.Split(6, 1),
                new Cut.Square(3, 1),
                new Cut.Square(-1, 1),
                new Cut.Square(0, INF)))
        .noneMatch(frame::admits);
    for (int[] v : new int[][] {{0, 0, 1}, {0, 1, 0}, {1, 0, 0}, {4, 0, 1}, {0, 3, 1}, {0, 1, 5}}) {
      assertThat(frame.admits(new Cut.Triangle(v[0], v[1], v[2], NONE))).isFalse();
      assertThat(new Multipliers.Cycle(v, new int[] {1, 1, -1}, 1).holds(frame)).isFalse();
    }
    assertThat(new Multipliers.Cycle(new int[] {0, 1}, new int[] {1, -1}, 1).holds(frame))
        .isFalse();
    for (Fact fact :
        List.of(
            Fact.upper(4),
            Fact.lower(5),
            Fact.lower(3),
            Fact.upper(3),
            Fact.row(1),
            Fact.row(2),
            Fact.row(-1),
            Fact.row(program.measures.size()))) {
      assertThat(
              List.of(new Cut.Product(fact, Fact.lower(0)), new Cut.Product(Fact.lower(0), fact)))
          .noneMatch(frame::admits);
    }
  }

  /** The objective is fl(r²)·x² on [−1, 1], and the square (rx)² is taken off it. */
  @Test
  void theRoundingOfASquareIsGivenAway() {
    for (double r : new SplittableRandom(1).doubles(50, 1, 1e3).toArray()) {
      Program program =
          Program.of(
              CanonicalProblem.builder(2)
                  .objective(Quadratic.builder().c(0, 0, 2 * r * r).build())
                  .bounds(0, -1, 1)
                  .bounds(1, -1, 1)
                  .build());
      Multipliers given = new Multipliers(program, true);
      given.squares.add(new Multipliers.Gram(new int[] {0, 1}, new double[][] {{r}, {0}}));
      double bound =
          NodeChecker.check(new Frame(program, program.bounds, NO_LENGTHS), given).bound();
      assertThat(bound / (r * r)).isBetween(-1e-15, -0x1p-52);
    }
  }

  @Test
  void theErrorOfAFactorIsGivenAwayAndABoundsMultiplierIsDropped() {
    Program program =
        Program.of(
            CanonicalProblem.builder(2)
                .constant(10)
                .equalTo(Examples.sum(2), 0)
                .bounds(0, -1, 1)
                .bounds(1, -1, 1)
                .build());
    Multipliers given = new Multipliers(program, true);
    given.sigma[1] = 5;
    given.multiples.add(new Multipliers.Multiple(0, new Affine(new int[0], new double[0], 0, 3)));
    // It leaves a checker of proofs some ten roundings.
    assertThat(NodeChecker.check(new Frame(program, program.bounds, NO_LENGTHS), given).bound())
        .isBetween(4 - 1e-12, 4 - 3e-14);
    assertThat(given.sigma).containsOnly(0);
  }

  @Test
  void theMultipliersAtAPointTouchTheObjectiveThere() {
    Program program =
        Program.of(
            CanonicalProblem.builder(1)
                .atMost(Examples.sum(1), 9)
                .add(Functions.squares(2, 1), Examples.sum(1))
                .bounds(0, 4, 5)
                .build());
    Frame frame = new Frame(program, program.bounds, NO_LENGTHS);
    assertThat(NodeChecker.check(frame, Multipliers.at(program, new double[] {4})).bound())
        .isBetween(9 - 1e-12, 9 - 9e-14);
  }

  @Test
  void monomialsKeepTheirNumbersAsTheyGrow() {
    Monomials monomials =
        new Monomials(Program.of(CanonicalProblem.builder(30).bounds(0, 0, 1).build()));
    List<int[]> pairs = new ArrayList<>();
    for (int i = 0; i < 30; i++) {
      for (int j = i % 3; j <= i; j += 3) {
        assertThat(monomials.add(i, j)).isEqualTo(30 + pairs.size());
        pairs.add(new int[] {j, i});
      }
    }
    for (int m = 0; m < pairs.size(); m++) {
      assertThat(monomials.add(pairs.get(m)[0], pairs.get(m)[1])).isEqualTo(30 + m);
    }
    assertThat(List.of(monomials.find(0, 1), monomials.second(7))).containsOnly(NONE);
    assertThat(monomials.neighbours()[4]).containsExactly(1, 4, 7, 10, 13, 16, 19, 22, 25, 28);
  }
}
