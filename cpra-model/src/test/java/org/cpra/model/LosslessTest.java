package org.cpra.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.Outcome;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.Termination;
import org.cpra.global.GlobalSolver;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.cpra.model.internal.CanonicalForm;
import org.cpra.model.internal.CanonicalText;
import org.cpra.model.internal.Draft;
import org.cpra.verify.Finding;
import org.cpra.verify.Statement;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Models on which a rounded transformation, or a loose tolerance, gives a wrong answer. */
class LosslessTest {
  private static final double OPEN = Double.POSITIVE_INFINITY;
  private static final SolverOptions OPTIONS =
      SolverOptions.defaults().withThreads(1).withIterationLimit(2000);

  private static Arguments of(
      String name, double optimum, Function<ModelBuilder, Expression> objective) {
    ModelBuilder m = Model.builder();
    return Arguments.of(Named.of(name, m.minimize(objective.apply(m)).build()), optimum);
  }

  private static Arguments file(double optimum, String text) {
    return Arguments.of(Named.of(text, read(text)), optimum);
  }

  private static Model read(String text) {
    return Model.read(Input.of("model", text.replace(';', '\n').getBytes(StandardCharsets.UTF_8)));
  }

  private static Expression where(Expression objective, ModelBuilder m, Constraint constraint) {
    m.subjectTo(constraint);
    return objective;
  }

  private static Expression levelling(ModelBuilder m) {
    Variable x = m.variable("x");
    Variable y = m.variable("y");
    Variable z = m.variable("z");
    return Expression.sum(
        x.minus(y).minus(1).squared().times(0.3),
        y.minus(z).minus(2).squared().times(0.7),
        x.minus(z).minus(3.5).squared().over(3));
  }

  private static Expression recurrence(ModelBuilder m) {
    Variable x = m.variable("x", 1, 2);
    Expression sum = x;
    for (int t = 0; t < 400; t++) {
      sum = sum.times(0.9).plus(x);
    }
    return sum;
  }

  static Stream<Arguments> shapes() {
    return Stream.of(
        of("a heavy square", 0, m -> m.variable("x", 0, 2e4).minus(8888.3).squared().times(1e9)),
        of(
            "a quotient far out",
            0,
            m ->
                m.variable("x", 3e9, 3e9 + 9)
                    .over(3)
                    .minus(m.variable("y", 1e9, 1e9 + 1))
                    .squared()),
        of(
            "a term beside 1e18",
            -4,
            m -> {
              Variable x = m.variable("x", -2, 2);
              return x.minus(m.variable("y", -2, 2)).times(1e9).squared().minus(x.squared());
            }),
        of(
            "a free singular square",
            0,
            m -> m.variable("x").times(0.3).plus(m.variable("y").times(0.7)).minus(1).squared()),
        of(
            "a free singular mean",
            0,
            m -> m.variable("x").plus(m.variable("y")).minus(1).squared().over(3)),
        of("levelling", 0.25 / (1 / 0.3 + 1 / 0.7 + 3), LosslessTest::levelling),
        of(
            "a narrow disc",
            7000.1 - 1e-5,
            m -> {
              Variable x = m.variable("x");
              return where(x, m, x.minus(7000.1).squared().atMost(1e-10));
            }),
        of(
            "a root on a bound",
            9,
            m -> {
              Variable x = m.variable("x", 0, 9);
              return where(x, m, x.minus(9).times(0.1).abs().atMost(0));
            }),
        of(
            "a seventh",
            -7,
            m -> {
              Variable n = m.integer("n", 0, 20);
              return where(n.negated(), m, n.over(7).atMost(1));
            }),
        of(
            "powers on a wide range",
            0,
            m -> {
              Variable x = m.variable("x", 0, 500);
              return Expression.sum(x.pow(7), x.pow(5), x.pow(3), x.squared(), x);
            }));
  }

  static Stream<Arguments> numbers() {
    return Stream.of(
        of(
            "a soft maximum that overflows",
            900,
            m -> {
              Variable x = m.variable("x", 900, 1000);
              return Expression.logSumExp(x, x.negated());
            }),
        of(
            "a third of a soft maximum",
            Math.log(2) / 3,
            m -> {
              Variable x = m.variable("x");
              return Expression.logSumExp(x.times(0.3), x.times(-0.3)).over(3);
            }),
        of(
            "numbers that are no doubles",
            Math.E / 3 + Math.sqrt(2),
            m -> {
              Variable x = m.variable("x", 1, 2);
              return Expression.of(1)
                  .over(3)
                  .times(x.exp())
                  .plus(x.times(Expression.of(2).sqrt()))
                  .plus(x.minus(1).times(Expression.of(1).exp()));
            }),
        of("a recurrence", 10, LosslessTest::recurrence),
        of("an underflow", 0, m -> m.variable("x", 0, 1).times(1e-200).times(1e-200)),
        of(
            "a row that is missed in its last digit",
            3,
            m -> {
              Variable x = m.variable("x", -OPEN, 3);
              return where(x, m, x.times(0.7).times(-4).minus(8.75).equalTo(-17.150000000000002));
            }),
        of(
            "a deep parabola",
            -1e9 * 0.3 * Math.pow(0.67 / 0.6, 2) - 2e8,
            m -> {
              Variable x = m.variable("x", -3, 1);
              return x.times(1.5).minus(0.4).times(x.times(0.2).plus(0.5)).times(1e9);
            }));
  }

  static Stream<Arguments> files() {
    return Stream.of(
        file(1, "min;1e16+1-1e16+x;end"),
        file(500, "min;500x-20b;st;x-1e6b>=-999998.9;bounds;1<=x<=9;binaries;b;end"),
        file(1, "min;x-b;st;x-1e9b>=-999999995;bounds;1<=x<=9;binaries;b;end"),
        file(OPEN, "min;c;st;b-a>=30;c-b>=30;c-a<=55;bounds;a>=1.8e9;end"),
        file(OPEN, "min;x;st;x-y<=1;x-y>=5;bounds;2e8<=x<=4e8;2e8<=y<=4e8;end"),
        file(1 / 3.0, "min;x;st;3x-7y+7z>=1;y-z>=0;bounds;x free;y free;z free;end"));
  }

  @ParameterizedTest
  @MethodSource({"shapes", "numbers", "files"})
  void theOptimumIsFoundAndItsProofConfirmsIt(Model model, double optimum) {
    Solution solution = model.solve(OPTIONS.withProof(true));
    Finding finding = Proofs.examine(model, solution);
    assertThat(solution.objective())
        .isCloseTo(optimum, within(optimum == OPEN ? 0 : 1e-4 * Math.abs(optimum) + 1e-6));
    assertThat(finding.verification().message()).isEqualTo("every step holds");
    assertThat(solution.warnings()).noneMatch(warning -> warning.startsWith("the proof"));
    assertThat(Double.isFinite(finding.verification().bound().orElseThrow()))
        .isEqualTo(optimum < OPEN);
    assertThat(solution.bound().orElseThrow())
        .isLessThanOrEqualTo(optimum + 1e-15 * Math.abs(optimum));
    assertThat(List.of(solution.isOptimal(), finding.isOptimal(1e-4))).containsOnly(optimum < OPEN);
    assertThat(solution.hasPoint() ? solution.violation() : 0).isLessThan(1e-6);
  }

  @Test
  void askingForAProofChangesNothing() {
    for (int seed = 0; seed < 40; seed++) {
      Model model = new RandomFormula(seed, false).builder.build();
      Solution plain = model.solve(OPTIONS.withIterationLimit(40));
      Solution proved = model.solve(OPTIONS.withIterationLimit(40).withProof(true));
      assertThat(List.of(proved.message(), proved.values(), proved.bound()))
          .isEqualTo(List.of(plain.message(), plain.values(), plain.bound()));
    }
  }

  private static String inVersionOne(int seed) {
    Draft former = new RandomFormula(seed, false).builder.build().draft.inVersionOne();
    CanonicalForm form = new CanonicalForm(former, false);
    return CanonicalText.of(form.problem, form.names(), former.stated(), former.maximize);
  }

  /** The digest is that of what the release which wrote version 1 prints for these formulas. */
  @Test
  void versionOneIsStatedAsItWas() {
    assertThat(
            IntStream.range(0, 500)
                .mapToObj(LosslessTest::inVersionOne)
                .collect(Collectors.joining())
                .hashCode())
        .isEqualTo(-1227989367);
  }

  @ParameterizedTest
  @CsvSource({"8, 9, false", "10, Infinity, true"})
  void aProofOfVersionOneGivesNoBoundOnAFormulaThatItRounded(
      double divisor, double bound, boolean rounded) {
    ModelBuilder m = Model.builder();
    Variable n = m.integer("n", 0, 20);
    Model model = m.maximize(n).subjectTo(n.over(divisor).atMost(1)).build();
    // The double next to a tenth is too large, so that there n cannot be 10.
    Finding finding =
        Proofs.examine(
            model.statement(),
            "cpra-proof 1\nproblem model\nclaim 1 3 -9\nsplit 0 9.5\nrows 3\nleaf\nframe 0 10 1 0 inf\nsum\nfacts 0 1\nnarrow\nleaf\nend");
    assertThat(finding.verification().bound()).hasValue(bound);
    assertThat(finding.roundedBound())
        .isEqualTo(rounded ? OptionalDouble.of(9) : OptionalDouble.empty());
  }

  @Test
  void aSolversOwnProofHoldsForTheFormulaAndForItsCanonicalForm() {
    ModelBuilder m = Model.builder();
    Model model = m.minimize(levelling(m)).build();
    for (Outcome outcome :
        List.of(
            new GlobalSolver().solve(model.problem(), OPTIONS.withProof(true)),
            model.solve(OPTIONS.withProof(true)))) {
      for (Statement statement : List.of(model.statement(), Statements.of(model.problem()))) {
        assertThat(Proofs.examine(statement, Proofs.text(outcome)).isOptimal(1e-4)).isTrue();
      }
    }
  }

  @Test
  void anUnboundedFormulaHasAFileToo() {
    ModelBuilder m = Model.builder();
    Model model =
        m.minimize(m.variable("x").times(0.7).plus(m.variable("y", 0, 1).over(3)).pow(3)).build();
    Solution solution = model.solve(OPTIONS.withProof(true));
    assertThat(solution.termination().reason()).isEqualTo(Termination.Reason.UNBOUNDED);
    assertThat(Proofs.examine(model, solution).isUnbounded()).isTrue();
  }

  @Test
  void whatAUserShouldKnowIsAWarning() {
    assertThat(read("min;x;st;x-1e9y>=0;bounds;y>=0;end").solve(OPTIONS).warnings())
        .singleElement()
        .asString()
        .contains("orders of magnitude", "from 1 to");
    assertThat(read("min;x;st;x-1e8y>=0;bounds;y>=0;end").solve(OPTIONS).warnings()).isEmpty();
    assertThat(read("min;x;st;1e-9x>=1e-8;bounds;x<=9;end").solve(OPTIONS).warnings())
        .singleElement()
        .asString()
        .contains("infeasible only by a little");
    Model saddle = read("min;[2x*y]/2;st;[x^2-y^2]=1;bounds;x free;y free;end");
    assertThat(saddle.solve(Solver.named("local"), OPTIONS.withProof(true)).warnings())
        .singleElement()
        .asString()
        .contains("proof file is missing");
  }

  /** Whatever is changed in the restatement, the file proves no more than the truth. */
  @Test
  void noForgedRestatementProvesAFalseBound() {
    int refused = 0;
    for (int seed = 0; seed < 30; seed++) {
      Model model = new RandomFormula(seed, false).builder.build();
      Solution solution = model.solve(OPTIONS.withIterationLimit(5).withProof(true));
      SplittableRandom random = new SplittableRandom(seed);
      for (int trial = 0; trial < 40 && solution.proof().isPresent(); trial++) {
        List<String> lines = new ArrayList<>(Proofs.text(solution).lines().toList());
        int at =
            random.nextInt(
                3,
                1
                    + IntStream.range(0, lines.size())
                        .filter(t -> lines.get(t).startsWith("minimize"))
                        .sum());
        String[] words = lines.get(at).split(" ");
        int word = random.nextInt(words.length);
        String old = words[word];
        words[word] =
            random.nextBoolean()
                ? old.replaceFirst("\\d$", Integer.toString(random.nextInt(10)))
                : old.replaceFirst("\\d", "7");
        lines.set(at, String.join(" ", words));
        boolean mayHold =
            old.equals(words[word]) || !words[0].matches("fact|identity|defining|same|minimize");
        boolean holds = holds(model, String.join("\n", lines));
        assertThat(!holds || mayHold || isSameNumber(old, words[word]))
            .as("seed %d: %s", seed, lines.get(at))
            .isTrue();
        refused += holds ? 0 : 1;
      }
    }
    assertThat(refused).isGreaterThan(500);
  }

  private static boolean isSameNumber(String first, String second) {
    return first.matches("[^:/]*") && Double.parseDouble(first) == Double.parseDouble(second);
  }

  private static boolean holds(Model model, String proof) {
    try {
      return Proofs.examine(model.statement(), proof).verification().isValid();
    } catch (InputException unreadable) {
      return false;
    }
  }
}
