package org.cpra.cli.internal.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cpra.cli.internal.Invocation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyTest {
  private static final String SPEC =
      "problem = maxcut, radial-basis\nmaxcut.vertices = 8, 1\nsolver = linear, matrix\nmatrix.boundary = 0.8, 0.9\nseed = 1..2\n";

  @TempDir Path folder;

  private Invocation run(String spec, Object... more) throws IOException {
    return Invocation.of(
        Stream.concat(
                Stream.of(
                    "experiment",
                    "run",
                    Files.writeString(folder.resolve("s.study"), spec),
                    "--out",
                    folder.resolve("out")),
                Arrays.stream(more))
            .toArray());
  }

  private List<String> lines() throws IOException {
    return Files.readAllLines(folder.resolve("out/results.csv"));
  }

  @Test
  void everyRunIsARowFailedOrNot() throws IOException {
    assertThat(run(SPEC, "--jobs", 3).out())
        .contains("| maxcut vertices=8 | matrix boundary=0.8 | 2 | 2 |");
    List<RunRow> rows = new ResultStore(folder.resolve("out"), warning -> {}).rows();
    assertThat(rows)
        .hasSize(18)
        .allMatch(row -> !row.text("java_version").isEmpty() && !row.text("machine").isEmpty());
    assertThat(rows)
        .filteredOn(row -> row.text("status").equals("failed"))
        .hasSize(6)
        .allMatch(row -> row.text("message").contains("two vertices"));
    assertThat(rows).filteredOn(row -> row.text("status").equals("not_applicable")).hasSize(2);
    assertThat(Files.readString(folder.resolve("out/summary.tex")))
        .contains("\\begin{tabular}", "cut\\_bound");
    assertThat(Files.readString(folder.resolve("out/profile.svg"))).contains("matrix boundary=0.9");
  }

  @Test
  void aKilledStudyResumesWithNothingLostOrRepeated() throws IOException {
    run(SPEC);
    List<String> whole = lines();
    Files.writeString(
        folder.resolve("out/results.csv"),
        String.join("\n", whole.subList(0, 6)) + "\n" + whole.get(6).substring(0, 60));
    assertThat(run(SPEC).err()).contains("5 of 18 runs are done");
    assertThat(lines())
        .startsWith(whole.subList(0, 6).toArray(String[]::new))
        .extracting(line -> line.substring(0, 16))
        .containsExactlyElementsOf(whole.stream().map(line -> line.substring(0, 16)).toList());
  }

  @Test
  void aStoredStudyStillOpensAndIsNotRunAgain() throws IOException {
    Files.copy(
        Path.of("src/test/resources/released/results.csv"),
        Files.createDirectories(folder.resolve("out")).resolve("results.csv"));
    Invocation run = run("problem = double-well\ndouble-well.tilt = 1\nsolver = matrix\n");
    assertThat(run.err()).contains("1 of 1 runs are done");
    assertThat(run.out()).contains("| double-well tilt=1 | matrix | 1 | 1 | 1 |");
  }

  @Test
  void shardsMergeIntoTheWholeStudyOnce() throws IOException {
    for (int shard = 1; shard <= 4; shard++) {
      run(SPEC, "--shard", shard + "/4");
    }
    for (int again = 0; again < 2; again++) {
      assertThat(Invocation.of("experiment", "merge", folder.resolve("out")).status()).isZero();
      assertThat(lines()).hasSize(19).doesNotHaveDuplicates();
    }
    assertThat(run(SPEC).err()).contains("12 of 18");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "problem = snl/solver = magic@line 2: unknown solver",
        "problem = snl/solver = linear/snl.size = 3@line 3: unknown key 'snl.size'",
        "problem = snl/solver = linear/linear.beta = 7@line 3: parameter beta",
        "problem = snl/solver = linear/seed = x@line 3: seed needs numbers",
        "problem = snl@the line 'solver = ...' is missing",
        "problem snl@line 1: expected"
      })
  void aFaultInTheSpecIsFoundBeforeAnyRun(String spec, String message) throws IOException {
    Invocation run = run(spec.replace('/', '\n'));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("s.study: " + message);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void profileRatiosFollowDolanAndMore() {
    List<RunRow> rows =
        Stream.of("1 a 2 optimal", "1 b 6 duality_gap", "2 a 0.1 stalled", "2 b 5 optimal")
            .map(row -> row.split(" "))
            .map(
                row ->
                    new RunRow(
                        Map.of(
                            "seed", row[0], "solver", row[1], "seconds", row[2], "status", row[3])))
            .toList();
    assertThat(Summaries.ratios(rows, RunRow::isConverged).get("a"))
        .containsExactly(1, Double.POSITIVE_INFINITY);
    assertThat(Summaries.ratios(rows, RunRow::isConverged).get("b")).containsExactly(1, 3);
  }

  @Test
  void thePapersTablesStandBesideThePublishedFigures() throws IOException {
    assertThat(Study.paper().jobs()).hasSize(100);
    assertThat(
            Invocation.of("experiment", "paper", "--sensors", 500, "--seeds", 1)
                .out()
                .lines()
                .filter(line -> line.contains("1/1"))
                .map(line -> line.strip().split(" +")[3]))
        .containsExactly("8639", "11760", "11366", "15551");
  }

  @Test
  void verdictsCountAndKnownValuesAreHeldAgainstProofs() throws IOException {
    Path models = Files.createDirectory(folder.resolve("models"));
    Files.writeString(models.resolve("empty.lp"), "min\nx\nst\nx <= -1\nend\n");
    Files.writeString(models.resolve("open.lp"), "max\nx\nst\nx >= 1\nend\n");
    Files.writeString(models.resolve("two.lp"), "max\nx\nst\nx <= 2\nend\n");
    Files.writeString(
        folder.resolve("k.csv"), "file,value\nempty,Infeasible\nopen.lp,unbounded\ntwo,3\ntow,2\n");
    Invocation study =
        run("problem = model\nmodel.file = models\nsolver = global\nknown = k.csv\n");
    assertThat(Files.readString(folder.resolve("out/summary.md")))
        .contains(
            "| runs | converged | optimal | infeasible | unbounded | solved |",
            "| 3 instances | global | 3 | 3 | 1 | 1 | 1 | 2 |");
    assertThat(study.err())
        .contains("two.lp is 3, but global proved the bound 2", "matches the known value of 'tow'");
    assertThat(new ResultStore(folder.resolve("out"), warning -> {}).rows())
        .extracting(row -> row.text("status"))
        .containsExactly("infeasible", "unbounded", "optimal");
    assertThat(Invocation.of("experiment", "merge", folder.resolve("out")).out())
        .isEqualTo(study.out());
  }
}
