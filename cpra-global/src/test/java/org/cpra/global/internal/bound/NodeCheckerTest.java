package org.cpra.global.internal.bound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cpra.core.spi.Row.NONE;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Functions;
import org.cpra.core.ProblemBuilder;
import org.cpra.core.Quadratic;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.Program;
import org.cpra.global.Cut;
import org.cpra.global.Examples;
import org.cpra.global.Fact;
import org.cpra.linalg.sparse.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;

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

  private static Program program(double[] v) {
    Quadratic objective =
        Quadratic.builder()
            .c(0, 0, 2 * v[0])
            .b(0, -v[1])
            .c(0, 1, v[2])
            .c(1, 1, 2 * v[3])
            .constant(10)
            .build();
    return Program.of(
        CanonicalProblem.builder(2)
            .objective(objective)
            .bounds(0, v[4], v[5])
            .bounds(1, v[6], v[7])
            .atMost(Quadratic.builder().build(), 1)
            .build());
  }

  /**
   * The objective 10 + a·x² + b·x + c·xy + d·y², and the two ranges. Then the bound, and what a
   * cutoff of 18 leaves of x.
   */
  @ParameterizedTest
  @CsvSource({
    "0, 2, 0, 1, -1, 9, 1, 2, 9, -1, 3.5",
    "0, -2, 0, 0, -9, 1, 1, 2, 8, -4, 1",
    "1, -2, 0, 0, -9, 9, 0, 0, 9, -2, 4",
    "1, -2, 0, 0, -Infinity, Infinity, 0, 0, 9, -2, 4",
    "1, 2, 0, 0, 1, Infinity, 0, 0, 13, 1, 2",
    "0, 2, 0, 0, -Infinity, 9, 0, 0, -Infinity, -Infinity, 4",
    "0, -2, 0, 0, -9, Infinity, 0, 0, -Infinity, -4, Infinity",
    "0, 2, 0, -1, -9, 9, 0, Infinity, -Infinity, -9, 9",
    "0, 2, 0, -1, -Infinity, 9, 0, Infinity, -Infinity, -Infinity, 9",
    "-1, 20, 0, 0, -1, 1, 0, 0, -11, -1, 0.45",
    "0, 0, 3, 0, 0, Infinity, 0, Infinity, 10, 0, Infinity",
    "0, 0, -3, 0, 0, Infinity, -Infinity, 0, 10, 0, Infinity",
    "1, 0, 2, 0, -Infinity, Infinity, -1, 1, 9, -4, 4",
    "0, 0, 2, 1, -1, 1, -Infinity, Infinity, 9, -1, 1",
    "3, 0, 2, 1, -Infinity, Infinity, -Infinity, Infinity, 10, -2, 2",
    "3, 0, 2, 0.9, -Infinity, Infinity, -Infinity, Infinity, -Infinity, -Infinity, Infinity"
  })
  void aMinorantBoundsAndShrinksAsAlgebraSays(ArgumentsAccessor given) {
    double[] v = IntStream.range(0, given.size()).mapToDouble(given::getDouble).toArray();
    Program program = program(v);
    Domain domain = new Domain(program, program.bounds);
    NodeChecker.check(new Frame(program, domain, NO_LENGTHS), new Multipliers(program, true))
        .applyTo(domain, 18);
    assertThat(domain.bound()).isBetween(v[8] - 1e-9, v[8]);
    assertThat(domain.lower(0)).isBetween(v[9] - 1e-8, v[9]);
    assertThat(domain.upper(0)).isBetween(v[10], v[10] + 1e-8);
  }

  @ParameterizedTest
  @CsvSource({"2.1, false, true", "1.9, true, false", "2, false, true"})
  void withoutTheObjectiveOnlyAPositiveSumProvesAnything(
      double limit, boolean empty, boolean open) {
    Program program =
        Program.of(
            CanonicalProblem.builder(2)
                .constant(50)
                .atMost(Examples.sum(2), limit)
                .bounds(0, 1, 5)
                .bounds(1, 1, 5)
                .build());
    Multipliers ray = new Multipliers(program, false);
    ray.sigma[0] = 3;
    Domain domain = new Domain(program, program.bounds);
    Minorant proved = NodeChecker.check(new Frame(program, domain, NO_LENGTHS), ray);
    proved.applyTo(domain, -99);
    assertThat(proved.bound()).isEqualTo(open ? -INF : INF);
    assertThat(domain.isEmpty()).isEqualTo(empty);
    assertThat(domain.upper(0)).isCloseTo(empty ? 5 : limit - 1, within(1e-9));
  }

  @Test
  void aProductWithoutASumOfItsOwnIsTakenAtItsWorst() {
    Program program = program(new double[] {0, 0, 0, 0, 0, 2, 0, 2});
    Multipliers given = new Multipliers(program, true);
    given.addCut(new Cut.Product(Fact.lower(0), Fact.upper(1)), 3);
    given.addCut(new Cut.Square(0, 1), 0.5);
    assertThat(NodeChecker.check(new Frame(program, program.bounds, NO_LENGTHS), given).bound())
        .isCloseTo(10 - 3 * 4 - 0.5, within(1e-9));
  }

  /** The rows are ±x + e·y ≤ 4 and ±y + e·x ≤ 1, of which the last few may be missing. */
  @ParameterizedTest
  @CsvSource({
    "0.4, 4, 8",
    "-0.4, 4, 8",
    "0.6, 4, Infinity",
    "0.4, 3, Infinity",
    "0.4, 2, Infinity",
  })
  void openEndsThatOnlyHoldEachOtherCloseTogether(double coupling, int count, double reach) {
    ProblemBuilder builder = CanonicalProblem.builder(2);
    for (int end = 0; end < count; end++) {
      builder.atMost(
          Quadratic.builder().b(end / 2, end % 2 == 0 ? 1 : -1).b(1 - end / 2, -coupling).build(),
          end < 2 ? 4 : 1);
    }
    Program program = Program.of(builder.build());
    Domain domain = new Domain(program, program.bounds);
    Frame frame = new Frame(program, domain, NO_LENGTHS);
    Map<Integer, Minorant> ends = new HashMap<>();
    for (int end = 0; end < count; end++) {
      Multipliers ray = new Multipliers(program, false);
      ray.sigma[end] = 3;
      ends.put(end, NodeChecker.check(frame, ray));
    }
    Minorant.shrinkTogether(ends, domain, INF);
    assertThat(domain.upper(0)).isBetween(reach, reach + 1e-9);
    assertThat(domain.lower(0)).isEqualTo(-domain.upper(0));
  }

  /** On whole variables from −100 to 100, or open, with the constant 0.25. */
  @ParameterizedTest
  @CsvSource({
    "6, 4, 100, 2",
    "0.3, 0.9, 100, 0.3",
    "0.0002, 1, 100, 0.0002",
    "6, 4, Infinity, 2",
    "0.3, 0.9, Infinity, 0",
    "0.3, 0.9, 1e7, 0",
    "1, 0.00001, 100, 0",
    "1e14, 1, 100, 0"
  })
  void aBoundRisesToTheNextValueThatTheObjectiveCanTake(
      double slope, double product, double reach, double step) {
    Program program =
        Program.of(
            CanonicalProblem.builder(2)
                .objective(Quadratic.builder().b(0, -slope).c(0, 1, product).constant(0.25).build())
                .bounds(0, -reach, reach)
                .bounds(1, -reach, reach)
                .whole(0, 1)
                .atMost(Examples.sum(2), 1)
                .build());
    Lattice lattice = Lattice.of(program, program.bounds);
    assertThat(lattice.step()).isEqualTo(step);
    for (int x = -100; x <= 100; x++) {
      for (int y : new int[] {-100, 1, 99}) {
        double[] point = {x, y};
        BigDecimal value = Exact.of(program.objective, i -> Exact.of(point[i])).at();
        double near = value.doubleValue();
        for (double bound :
            new double[] {Math.nextDown(near), near - 0.9 * step - Math.ulp(near)}) {
          assertThat(new BigDecimal(lattice.raise(bound))).isLessThanOrEqualTo(value);
          assertThat(lattice.raise(bound)).isCloseTo(near, within(1e-9 + 4 * Math.ulp(near)));
        }
        if (step > 0) {
          double below = lattice.below(lattice.raise(near + step / 2));
          assertThat(new BigDecimal(below).add(new BigDecimal(0.25))).isGreaterThanOrEqualTo(value);
          assertThat(below + 0.25).isCloseTo(near, within(1e-9));
        }
      }
    }
    assertThat(lattice.raise(INF)).isEqualTo(INF);
    assertThat(lattice.below(INF)).isNaN();
  }

  @Test
  void aContinuousVariableOrATermOfVLeavesNoLattice() {
    ProblemBuilder builder =
        CanonicalProblem.builder(2)
            .objective(Examples.sum(2))
            .bounds(0, 0, 5)
            .bounds(1, 0, 5)
            .whole(0);
    for (CanonicalProblem problem :
        List.of(
            builder.build(),
            builder.whole(1).add(Functions.squares(1, 0.5), Examples.sum(2)).build())) {
      assertThat(Lattice.of(Program.of(problem), Program.of(problem).bounds).raise(0.5))
          .isEqualTo(0.5);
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
        .isBetween(4 - 1e-12, 4 - 4e-14);
    assertThat(given.sigma).containsOnly(0);
  }

  /** The product has no sum of its own, so its sign decides its worst value. */
  @ParameterizedTest
  @CsvSource({"true, true", "true, false", "false, false"})
  void aProductOfHalfLinesIsNeverTakenOffForNothing(boolean firstRises, boolean secondRises) {
    Program program =
        program(
            new double[] {
              0,
              0,
              0,
              0,
              firstRises ? 0 : -INF,
              firstRises ? INF : 0,
              secondRises ? 0 : -INF,
              secondRises ? INF : 0
            });
    Multipliers given = new Multipliers(program, true);
    given.addCut(
        new Cut.Product(
            firstRises ? Fact.lower(0) : Fact.upper(0),
            secondRises ? Fact.lower(1) : Fact.upper(1)),
        1);
    assertThat(NodeChecker.check(new Frame(program, program.bounds, NO_LENGTHS), given).bound())
        .isEqualTo(-INF);
  }

  @Test
  void anEndBeyondTheHorizonBecomesOpen() {
    Program program = program(new double[] {0, 0, 0, 0, 10, 20, 10, 20});
    Frame frame = new Frame(program, program.bounds, NO_LENGTHS);
    frame.place(0, 12, 2, 5);
    frame.place(1, 18, 2, 5);
    assertThat(
            List.of(
                frame.least(0, NONE, 1),
                frame.least(0, NONE, -1),
                frame.least(1, NONE, 1),
                frame.least(1, NONE, -1)))
        .containsExactly(-1.0, -INF, -INF, -1.0);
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
  void aNodeAboveTheCutoffIsEmptied() {
    Program program = program(new double[] {0, 0, 0, 0, 1, 1, 1, 1});
    Domain domain = new Domain(program, program.bounds);
    NodeChecker.check(new Frame(program, domain, NO_LENGTHS), new Multipliers(program, true))
        .applyTo(domain, 9);
    assertThat(domain.isEmpty()).isTrue();
  }

  /** Each row opposes one variable's rising, with a slope on the next; nothing holds the last. */
  @ParameterizedTest
  @CsvSource({"0.4, Infinity", "0, 8"})
  void anEndThatRestsOnAnOpenOneStaysOpen(double coupling, double reach) {
    ProblemBuilder builder = CanonicalProblem.builder(3);
    for (int i = 0; i < 3; i++) {
      builder
          .bounds(i, 0, INF)
          .atMost(
              Quadratic.builder().b(i, -2).b(Math.min(2, i + 1), i == 0 ? 0.8 : coupling).build(),
              8);
    }
    Program program = Program.of(builder.build());
    Domain domain = new Domain(program, program.bounds);
    Frame frame = new Frame(program, domain, NO_LENGTHS);
    Map<Integer, Minorant> ends = new HashMap<>();
    for (int i = 0; i < 2; i++) {
      Multipliers ray = new Multipliers(program, false);
      ray.sigma[i] = 1;
      ends.put(2 * i + 1, NodeChecker.check(frame, ray));
    }
    Minorant.shrinkTogether(ends, domain, INF);
    assertThat(domain.upper(0)).isBetween(reach, reach + 1e-9);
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
