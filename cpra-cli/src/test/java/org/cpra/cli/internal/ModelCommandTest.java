package org.cpra.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelCommandTest {
  private static final Path POOLING = Path.of("../samples/pooling.lp");

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace(';', '\n'));
  }

  @Test
  void provesAMaximumInTheModelsOwnSense() throws IOException {
    Path out = folder.resolve("out.csv");
    Invocation run = Invocation.of("solve", POOLING, "--json", "--out", out);
    assertThat(run.status()).isZero();
    assertThat(Stream.of("status", "method", "optimal").map(run::json))
        .containsExactly("optimal", "global", "true");
    assertThat(Double.parseDouble(run.json("objective"))).isCloseTo(400, within(1e-6));
    assertThat(Double.parseDouble(run.json("bound"))).isBetween(400 - 1e-9, 400.0401);
    assertThat(Double.parseDouble(run.json("violation"))).isLessThan(1e-9);
    assertThat(Files.readAllLines(out)).hasSize(8).startsWith("variable,value");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "min;x;st;[x^2+y^2]<=1;[x*y]>=1;end|infeasible|null",
        "min;x;st;2x+2y=3;general;x y;end|infeasible|null",
        "min;x;bounds;2<=x<=1;end|infeasible|null",
        "max;[2x*y]/2;st;x-y<=1;end|unbounded|",
        "max;3x+2y;st;x+y<=4;x+3y<=6;x-z=0;bounds;z free;y free;end|unbounded|",
        "min;[2x^2]/2-2x+7;bounds;x free;end|optimal|6",
        "min;x;st;[x^2-13y^2]=1;y>=1;general;x y;end|optimal|649"
      })
  void aVerdictIsAnAnswer(String model, String status, String objective) throws IOException {
    Invocation run = Invocation.of("solve", file("m.lp", model), "--json");
    assertThat(run.status()).isZero();
    assertThat(run.json("status")).isEqualTo(status);
    if (objective != null) {
      assertThat(run.json("objective").replaceAll("\\.0$", "")).isEqualTo(objective);
    }
  }

  @Test
  void withoutAPointOrAVerdictThereIsNoAnswerAndNoFile() throws IOException {
    Path out = folder.resolve("out.csv");
    Invocation run =
        Invocation.of(
            "solve",
            file("m.lp", "min;x;st;[x^2-61y^2]=1;y>=1;general;x y;end"),
            "--max-iterations",
            20,
            "--json",
            "--out",
            out);
    assertThat(run.status()).isEqualTo(3);
    assertThat(Stream.of("status", "objective").map(run::json))
        .containsExactly("limit_reached", "null");
    assertThat(out).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"local", "matrix", "lowrank", "linear"})
  void anyMethodSolvesAConvexModel(String method) throws IOException {
    Invocation run =
        Invocation.of(
            "solve",
            file("m.lp", "max;x-[x^2]/2+1;bounds;x<=0.5;end"),
            "--method",
            method,
            "--json");
    assertThat(Stream.of("status", "method", "nodes").map(run::json))
        .containsExactly("optimal", method, "0");
    assertThat(Double.parseDouble(run.json("objective"))).isCloseTo(1.375, within(1e-6));
  }

  @Test
  void namesStayTextInThePageAndTheTable() throws IOException {
    Path page = folder.resolve("page.html");
    Path model = file("m.mps", "ROWS; N o;COLUMNS; <b>x o 1; =1+1 o 1;ENDATA");
    assertThat(Invocation.of("solve", model, "--report", page).out()).contains("'=1+1,0");
    assertThat(Files.readString(page))
        .contains("bound over time", "&lt;b&gt;x")
        .doesNotContain("<b>");
  }

  @Test
  void refusesWhatItCannotTakeWithTheLine() throws IOException {
    Invocation run = Invocation.of("solve", file("m.lp", "min;x;gencons; y = ABS ( x );end"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("m.lp: line 4: general constraints are not supported");
  }

  @Test
  void aSolutionFileIsAStart() throws IOException {
    Path out = folder.resolve("out.csv");
    Invocation.of("solve", POOLING, "--out", out);
    Invocation run =
        Invocation.of("solve", POOLING, "--start", out, "--max-iterations", 0, "--json");
    assertThat(Double.parseDouble(run.json("objective"))).isCloseTo(400, within(1e-6));
  }

  @Test
  void theSearchCompletesAStartThatGivesOnlySomeWholeVariables() throws IOException {
    Path model = file("m.lp", "min;x+w;st;[x^2-29y^2]=1;y>=1;w-2y>=0.5;general;x y;end");
    Invocation run =
        Invocation.of(
            "solve", model, "--start", file("s.csv", "y,1820"), "--max-iterations", 1, "--json");
    assertThat(Double.parseDouble(run.json("objective"))).isCloseTo(9801 + 3640.5, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "variable,value;x,1;z,2|line 3: the model has no variable 'z'",
        "My start;variable,value;z,2|line 3: the model has no variable 'z'",
        "x,1;x,2|line 2: 'x' is given twice",
        "x,one|line 1: the value 'one' is not a number",
        "x,1,2|line 1: expected two columns",
        "variable,value|it gives no variable a value"
      })
  void aBadStartIsRefusedByItsLine(String start, String cause) throws IOException {
    Invocation run =
        Invocation.of("solve", "../samples/corner.lp", "--start", file("s.csv", start));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("s.csv", cause);
  }

  @Test
  void dualsGoToTheirFileAndToTheSolFile() throws IOException {
    Path model = file("m.lp", "max;5x+4y;st;@a: 6x+4y<=24;b: x+2y<=6;c: x>=1;end");
    Path duals = folder.resolve("duals.csv");
    Invocation.of("solve", model, "--duals", duals);
    List<String> rows = Files.readAllLines(duals);
    assertThat(rows)
        .extracting(row -> row.split(",")[0])
        .containsExactly("constraint", "'@a", "b", "c");
    assertThat(
            rows.stream()
                .skip(1)
                .mapToDouble(row -> Double.parseDouble(row.split(",")[1]))
                .toArray())
        .containsExactly(new double[] {0.75, 0.5, 0}, within(1e-9));
    assertThat(Invocation.of("solve", model, "--duals", model).err()).contains("is also an input");

    // Minimize x², where x ≥ 3.
    Path nl =
        file(
            "n.nl",
            "g3 1 1 0;1 1 1 0 0;0 1;0 0;0 1 0;0 0 0 1;0 0 0 0 0;1 0;0 0;0 0 0 0 0;C0;n0;O0 0;o5;v0;n2;r;2 3;b;3;J0 1;0 1");
    Invocation.of(nl, "-AMPL");
    List<String> answer = Files.readAllLines(folder.resolve("n.sol"));
    assertThat(answer.subList(7, 13).stream().mapToDouble(Double::parseDouble).toArray())
        .containsExactly(new double[] {1, 1, 1, 1, 6, 3}, within(1e-6));
  }

  @Test
  void aPointAtATimeLimitHasTheWordsThatJumpLooksFor() throws IOException {
    Path model =
        Files.writeString(folder.resolve("w.nl"), Hard.text("waves", new SplittableRandom(1)));
    Invocation.of(model, "-AMPL", "time_limit=1e-6");
    assertThat(Files.readString(folder.resolve("w.sol")))
        .contains("time limit, feasible solution")
        .endsWith("objno 0 400\n");
    Invocation.of(model, "-AMPL", "max_iterations=0");
    assertThat(Files.readString(folder.resolve("w.sol")))
        .doesNotContain("time limit")
        .endsWith("objno 0 400\n");
  }
}
