package org.cpra.examples.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Outcome;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.global.GlobalSolver;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.cpra.model.Model;
import org.cpra.model.Solution;
import org.cpra.model.Statements;
import org.cpra.verify.Statement;
import org.cpra.verify.Verification;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The solver's proofs hold, and no forgery of one proves a bound that a feasible point beats. */
class ProofsTest {
  private static final SolverOptions OPTIONS =
      SolverOptions.defaults()
          .withProof(true)
          .withThreads(1)
          .withIterationLimit(2000)
          .withGapTolerance(1e-4);
  private static final Model PACKING = CirclePacking.model(5);

  static String text(Outcome outcome) {
    StringWriter out = new StringWriter();
    try {
      outcome.proof().orElseThrow().writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toString();
  }

  static Verification verify(Statement statement, String proof) {
    return statement.verify(Input.of("proof", proof.getBytes(StandardCharsets.UTF_8)));
  }

  private static boolean holds(Statement statement, List<String> lines) {
    try {
      return verify(statement, String.join("\n", lines)).isValid();
    } catch (InputException e) {
      return false;
    }
  }

  @Test
  void everyProofOfTheFamiliesVerifiesWithItsOwnBound() {
    long proved =
        IntStream.range(0, 96)
            .parallel()
            .filter(
                seed -> {
                  CanonicalProblem problem = Families.create(seed, 1 << 20).given().problem();
                  Result result = new GlobalSolver().solve(problem, OPTIONS);
                  result
                      .proof()
                      .ifPresent(
                          proof ->
                              assertThat(verify(Statements.of(problem), text(result)).bound())
                                  .as("seed %d", seed)
                                  .hasValue(proof.bound()));
                  return result.isOptimal()
                      && result.objective() - result.proof().orElseThrow().bound()
                          <= result.termination().threshold();
                })
            .count();
    assertThat(proved).isGreaterThan(90);
  }

  @ParameterizedTest
  @ValueSource(strings = {"linear", "semidefinite"})
  void aProofIsTheSameOnAnyThreadsAndHoldsAtALimit(String relaxation) {
    Solver solver = new GlobalSolver().with("relaxation", relaxation);
    Model model = CirclePacking.model(6);
    Solution early = model.solve(solver, OPTIONS.withIterationLimit(30));
    assertThat(early.isOptimal()).isFalse();
    assertThat(verify(model.statement(), text(early)).bound()).isEqualTo(early.bound());
    assertThat(text(model.solve(solver, OPTIONS.withIterationLimit(30).withThreads(3))))
        .isEqualTo(text(early));
  }

  @Test
  void aMissingLeafOrACutOffFileProvesNothing() {
    List<String> lines =
        text(PACKING.solve(new GlobalSolver().with("relaxation", "linear"), OPTIONS))
            .lines()
            .toList();
    assertThat(holds(PACKING.statement(), lines)).isTrue();
    assertThat(lines).filteredOn("leaf"::equals).hasSizeGreaterThan(2);
    for (int at = 0;
        at < lines.size();
        at +=
            lines.get(at).equals("leaf")
                ? 1
                : Math.min(97, Math.max(1, lines.subList(at, lines.size()).indexOf("leaf")))) {
      List<String> without = new ArrayList<>(lines);
      assertThat(without.remove(at).equals("leaf") && holds(PACKING.statement(), without))
          .isFalse();
      assertThat(holds(PACKING.statement(), lines.subList(0, at))).isFalse();
    }
  }

  @Test
  void anotherModelsProofDoesNotCarryOver() {
    String proof = text(Pooling.model(100, 16).solve(OPTIONS));
    assertThat(verify(Pooling.model(100, 13).statement(), proof).isValid()).isFalse();
    assertThat(verify(Pooling.model(600, 16).statement(), proof).isValid()).isFalse();
    assertThat(verify(PACKING.statement(), proof).message()).contains("line 4", "not the old one");
  }

  /**
   * The forger claims a little too much, and then keeps each change of a word that gets the checker
   * further.
   */
  @Test
  void noChangeOfMultipliersOrCutsProvesAFalseBound() {
    IntStream.range(0, 48)
        .parallel()
        .forEach(
            seed -> {
              CanonicalProblem problem =
                  seed % 8 == 7
                      ? PACKING.problem()
                      : Families.create(seed % 6 + 24L * seed, 1).given().problem();
              Result result =
                  new GlobalSolver()
                      .with("relaxation", seed % 16 < 8 ? "linear" : "semidefinite")
                      .solve(problem, OPTIONS.withIterationLimit(12));
              Statement statement = Statements.of(problem);
              List<String> lines = new ArrayList<>(text(result).lines().toList());
              lines.set(
                  2,
                  lines
                      .get(2)
                      .replaceFirst(
                          "\\S+$",
                          Double.toString(
                              result.objective() + 1e-5 * (1 + Math.abs(result.objective())))));
              SplittableRandom random = new SplittableRandom(seed);
              int reached = failingLine(statement, lines);
              for (int trial = 0; trial < 300; trial++) {
                List<String> forged = new ArrayList<>(lines);
                int at = Math.max(3, reached - 1 - random.nextInt(12));
                forged.set(at, changed(forged.get(at), random));
                int next = failingLine(statement, forged);
                lines = next >= reached ? forged : lines;
                reached = Math.max(reached, next);
              }
            });
  }

  private static int failingLine(Statement statement, List<String> lines) {
    try {
      Verification found = verify(statement, String.join("\n", lines));
      assertThat(found.isValid()).as("%s", lines).isFalse();
      return Integer.parseInt(found.message().replaceFirst("proof: line (\\d+).*", "$1"));
    } catch (InputException e) {
      return 0;
    }
  }

  private static String changed(String line, SplittableRandom random) {
    String[] words = line.split(" ");
    int at = random.nextInt(words.length);
    words[at] =
        words[at].matches("-?\\d+\\.\\d+(E-?\\d+)?")
            ? Double.toString(
                Double.parseDouble(words[at])
                    * List.of(-1.0, 0.0, 1.001, 0.5, 3.0, 1e200, -1e300).get(random.nextInt(7)))
            : words[at]
                .replaceFirst("\\d+", Integer.toString(random.nextInt(6)))
                .replace(random.nextBoolean() ? "+" : "-", random.nextBoolean() ? "+" : "-");
    return String.join(" ", words);
  }
}
