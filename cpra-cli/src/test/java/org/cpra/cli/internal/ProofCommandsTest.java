package org.cpra.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.cpra.cli.internal.model.AmplSolve;
import org.cpra.cli.internal.shell.Console;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProofCommandsTest {
  // Minimize x⁴ − 4x³, for x from −9 to 9.
  private static final String NL =
      "g3 1 1 0;1 0 1 0 0;0 1;0 0;0 1 0;0 0 0 1;0 0 0 0 0;0 0;0 0;0 0 0 0 0;O0 0;o0;o5;v0;n4;o2;n-4;o5;v0;n3;b;0 -9 9";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace(';', '\n') + "\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "solve|max;[2x^2+2y^2]/2;st;[x*y]>=2;2x+y<=5;end|",
        "solve|min;[2x^2]/2-2x+7;bounds;x free;end|--method matrix",
        "solve|" + NL + "|",
        "maxcut solve|a b 1;b c 2.5;a c 1;c d 1|--exact",
        "qubo solve|1 1 -1;2 2 -1;1 2 3|--exact --maximize",
        "ising solve|1 1 0.5;2 3 1;1 2 1;1 3 1|--exact",
        "snl solve|a,b,1;b,c,1;a,c,2.2;d,e,1;d,e,1.1|--exact"
      })
  void whatASolveWritesVerifiesWithItsBound(String command, String text, String flags)
      throws IOException {
    Path input = file("input", text);
    Path proof = folder.resolve("proof");
    Invocation solve =
        Invocation.of(
            Stream.concat(
                    Arrays.stream((command + " --json " + (flags == null ? "" : flags)).split(" ")),
                    Stream.of(input, "--proof", proof))
                .toArray());
    Invocation verify = Invocation.of("verify", input, proof, "--json");
    assertThat(solve.json("status")).isEqualTo("optimal");
    assertThat(verify.json("valid")).isEqualTo("true");
    assertThat(verify.status()).isZero();
    assertThat(verify.json("optimal")).isEqualTo("true");
    assertThat(Double.parseDouble(verify.json("violation"))).isLessThan(1e-9);
    assertThat(Double.parseDouble(verify.json("objective")))
        .isCloseTo(Double.parseDouble(solve.json("objective")), within(1e-7));
    assertThat(Double.parseDouble(verify.json("bound")))
        .isCloseTo(Double.parseDouble(solve.json("bound")), within(1e-7));
  }

  @Test
  void aNetworkIsCheckedAgainstItsAnchors() throws IOException {
    Path ranges = file("r.csv", "t,A,5.1;t,B,7.9;t,C,6.8");
    Path anchors = file("a.csv", "id,x,y;A,500000,4000000;B,500010,4000000;C,500000,4000010");
    Path proof = folder.resolve("proof");
    Invocation solve =
        Invocation.of(
            "snl", "solve", ranges, "--anchors", anchors, "--exact", "--proof", proof, "--json");
    assertThat(
            Double.parseDouble(
                Invocation.of("verify", ranges, proof, "--anchors", anchors, "--json")
                    .json("bound")))
        .isCloseTo(Double.parseDouble(solve.json("objective")), withinPercentage(0.01));
    assertThat(Invocation.of("verify", ranges, proof).err()).contains("--anchors");
    assertThat(
            Invocation.of(
                    "verify",
                    file("other.csv", "t,A,5;t,B,8.06;t,C,6.71"),
                    proof,
                    "--anchors",
                    anchors)
                .status())
        .isEqualTo(3);
  }

  @Test
  void theExitStatusTellsAFlawFromAnUnreadableFile() throws IOException {
    Path model = file("m.lp", "min;x;st;[x^2+y^2]<=1;[x*y]>=1;end");
    Path proof = folder.resolve("proof");
    Invocation.of("solve", model, "--proof", proof);
    assertThat(Invocation.of("verify", model, proof).out()).contains("no point is feasible");
    Invocation flawed =
        Invocation.of(
            "verify", file("n.lp", "min;x;st;[x^2+y^2]<=3;[x*y]>=1;end"), proof, "--json");
    assertThat(List.of(flawed.status(), flawed.json("valid"), flawed.json("bound")))
        .containsExactly(3, "false", "null");
    assertThat(Invocation.of("verify", proof, model).status()).isEqualTo(2);
    assertThat(Invocation.of("solve", model, "--proof", model).status()).isEqualTo(2);
    Path open = file("u.lp", "max;x;end");
    Invocation.of("solve", open, "--proof", proof);
    assertThat(Invocation.of("verify", open, proof, "--json").json("unbounded")).isEqualTo("true");
    assertThat(
            Invocation.of(
                    "solve",
                    file("s.lp", "min;[2x*y]/2;st;[x^2-y^2]=1;bounds;x free;y free;end"),
                    "--method",
                    "local",
                    "--proof",
                    folder.resolve("none"))
                .err())
        .contains("the proof file is missing");
  }

  @Test
  void verifyRepeatsTheReadersWarningsAndCanInsistOnTheKindOfProblem() throws IOException {
    Path proof = folder.resolve("proof");
    Path model =
        file(
            "m.mps",
            "NAME;ROWS; N o;COLUMNS; M 'MARKER' 'INTORG'; n o -1; M 'MARKER' 'INTEND';ENDATA");
    String warning =
        Invocation.of("solve", model, "--proof", proof).err().lines().findFirst().orElseThrow();
    assertThat(Invocation.of("verify", model, proof).err()).contains("binary").contains(warning);
    Path bits = file("q.txt", "1 1 -1;2 2 -1;1 2 3");
    Invocation.of("qubo", "solve", bits, "--exact", "--maximize", "--proof", proof);
    assertThat(
            Stream.of("qubo", "qubo maximize", "qubo minimize", "ising", "q")
                .map(kind -> Invocation.of("verify", bits, proof, "--problem", kind).status()))
        .containsExactly(0, 0, 3, 3, 3);
  }

  @Test
  void aPointIsOptimalWithinTheGivenTolerance() throws IOException {
    Path model = file("m.lp", "min;x;bounds;1<=x<=2;end");
    Path proof =
        file("proof", "cpra-proof 2;problem model;claim 1 2 1;rows 0 2;leaf;point 1.01;end");
    assertThat(Invocation.of("verify", model, proof).out()).contains("1.01, which leaves a gap");
    assertThat(Invocation.of("verify", model, proof, "--tolerance", 0.02).out())
        .contains("is optimal");
    assertThat(Invocation.of("verify", model, proof, "--tolerance", -1).status()).isEqualTo(2);
  }

  @Test
  void theReportStatesTheSenseTheSizeAndWhatIsBinding() throws IOException {
    Path model =
        file("m.lp", "max;x+2y+n;st;wood:x+y<=4;paint:x-y<=9;bounds;y<=3;n<=2.5;general;n;end");
    Path page = folder.resolve("m.html");
    assertThat(Invocation.of("solve", model, "--report", page).status()).isZero();
    assertThat(Files.readString(page))
        .contains(
            "maximized over 3 variables (1 whole), with 2 constraints", "wood", "upper bound of y")
        .doesNotContain("paint");
  }

  @Test
  void amplsProtocolLeavesTheAnswerBesideTheStub() throws IOException {
    file("m.nl", NL);
    Path answer = folder.resolve("m.sol");
    assertThat(
            Invocation.of(
                    folder.resolve("m"), "-AMPL", "time_limit=60", "relaxation=linear", "outlev=0")
                .status())
        .isZero();
    List<String> lines = Files.readAllLines(answer);
    assertThat(lines.subList(1, 11))
        .containsExactly("", "Options", "3", "1", "1", "0", "0", "0", "1", "1");
    assertThat(Double.parseDouble(lines.get(11))).isCloseTo(3, within(1e-2));
    assertThat(lines.get(12)).isEqualTo("objno 0 0");
    assertThat(Invocation.of("-v").out()).startsWith("cpra ");
    assertThat(Invocation.of(folder.resolve("m.nl"), "-AMPL", "speed=9").err())
        .contains("unknown option 'speed'");
    assertThat(Invocation.of(file("m.nl", NL.replace("o5;v0;n4", "o13;v0")), "-AMPL").err())
        .contains("floor(v0)");
    assertThat(answer).doesNotExist();
  }

  @Test
  void argumentsOverruleTheEnvironmentAndAnUnprovedPointIsNotCalledSolved() throws IOException {
    Console silent =
        new Console(new PrintWriter(Writer.nullWriter()), new PrintWriter(Writer.nullWriter()));
    String model = file("m.nl", NL).toString();
    AmplSolve.run(
        silent,
        List.of(model, "-AMPL"),
        "max_iterations 0 report=\"" + folder.resolve("a page.html") + "\"");
    assertThat(Files.readString(folder.resolve("m.sol"))).endsWith("objno 0 400\n");
    assertThat(folder.resolve("a page.html")).exists();
    AmplSolve.run(silent, List.of(model, "-AMPL", "max_iterations=9999"), "max_iterations=0");
    assertThat(Files.readString(folder.resolve("m.sol"))).endsWith("objno 0 0\n");
  }

  @Test
  void aStudyRunsAFolderAndCountsOnlyWhatReachesTheKnownValue() throws IOException {
    Files.createDirectory(folder.resolve("set"));
    file("set/quartic.nl", NL);
    file("set/corner.lp", "max;[2x^2+2y^2]/2;st;[x*y]>=2;2x+y<=5;end");
    file("set/README", "Two models.");
    file("path", "a b 1;b c 1");
    file("known.csv", "file,best;quartic,-27;set/corner.lp,16.3;path,2");
    Path spec =
        file(
            "s.study",
            "problem = model, maxcut;model.file = set;maxcut.file = path;solver = global, auto, --exact;known = known.csv");
    String table = Invocation.of("experiment", "run", spec, "--out", folder.resolve("out")).out();
    assertThat(table.lines().skip(2))
        .hasSize(9)
        .allMatch(
            line -> line.contains("| 1 | 1 | 1 | " + (line.contains("corner") ? 0 : 1) + " |"));
    assertThat(Invocation.of("experiment", "merge", folder.resolve("out")).out()).isEqualTo(table);
  }

  @Test
  void threadsChangeNeitherTheFindingNorTheFirstFault() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    Path model = Files.writeString(folder.resolve("m.lp"), Hard.text("knapsack", random));
    Path proof = folder.resolve("proof");
    Invocation.of("solve", model, "--proof", proof);
    List<String> lines = Files.readAllLines(proof);
    List<String> answers = new ArrayList<>();
    for (int trial = 0; trial < 8; trial++) {
      List<String> changed = new ArrayList<>(lines);
      for (int fault = 0; trial > 0 && fault < 2; fault++) {
        int at = random.nextInt(lines.size() / 4, lines.size() - 3);
        changed.set(at, List.of("leaf", "split 0 0", "frame 0 9 0 0 0", "what").get(trial % 4));
      }
      Files.write(proof, changed);
      Invocation alone = Invocation.of("verify", model, proof, "--json", "--threads", 1);
      assertThat(Invocation.of("verify", model, proof, "--json", "--threads", 3)).isEqualTo(alone);
      answers.add(alone.status() + alone.out() + alone.err());
    }
    assertThat(lines.size()).isGreaterThan(1000);
    assertThat(answers.get(0)).startsWith("0");
    assertThat(answers.subList(1, 8)).allMatch(answer -> answer.matches("(?s)[23].*line \\d+.*"));
  }

  @ParameterizedTest
  @CsvSource({
    "'', rows 0;, 1001000, steps in a row",
    "sum;, facts;, 1001000, more items",
    "sum;gram, ' 0', 1100, more rows"
  })
  void aProofThatGoesNowhereMeetsALimit(String start, String step, int times, String cause)
      throws IOException {
    Path model = file("m.lp", "min;x;st;x+y=1;bounds;x free;y free;end");
    Path proof = file("p", "cpra-proof 2;problem model;claim 2 1 0;" + start + step.repeat(times));
    Invocation verify = Invocation.of("verify", model, proof);
    assertThat(verify.status()).isEqualTo(2);
    assertThat(verify.err()).contains(cause, "than the limit of");
  }
}
