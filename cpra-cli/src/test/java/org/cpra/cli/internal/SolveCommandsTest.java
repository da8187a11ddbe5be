package org.cpra.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolveCommandsTest {
  private static final Path SAMPLE = Path.of("../samples/network");
  private static final Path PETERSEN = Path.of("../samples/petersen.txt");

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void theReadmesFirstCommandPrintsPositionsInAnyLocale() {
    Object[] command = {
      "snl", "solve", SAMPLE.resolve("ranges.csv"), "--anchors", SAMPLE.resolve("anchors.csv")
    };
    Invocation run = Invocation.of(command);
    Locale before = Locale.getDefault();
    assertThat(run.status()).isZero();
    assertThat(run.out()).startsWith("id,x,y,verdict,sd_x,sd_y\n").hasLineCount(61);
    assertThat(run.err()).contains("60 sensors", "Method auto on builtin");
    try {
      Locale.setDefault(Locale.forLanguageTag("tr-TR"));
      assertThat(Invocation.of(command).out()).isEqualTo(run.out());
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void generatesSolvesAndWritesEveryFile() throws IOException {
    Invocation.of("snl", "generate", "--sensors", 40, "--dim", 3, "--out", folder);
    Invocation run =
        Invocation.of(
            "snl",
            "solve",
            folder.resolve("ranges.csv"),
            "--anchors",
            folder.resolve("anchors.csv"),
            "--truth",
            folder.resolve("truth.csv"),
            "--method",
            "linear",
            "--set",
            "beta=0.02",
            "--backend",
            "la4j",
            "--json",
            "--quiet",
            "--out",
            folder.resolve("out.csv"),
            "--trace",
            folder.resolve("trace.csv"),
            "--certificate",
            folder.resolve("sigma.csv"),
            "--report",
            folder.resolve("page.html"));
    assertThat(run.err()).isEmpty();
    assertThat(
            Stream.of("status", "method", "backend", "optimal", "sensors", "bound").map(run::json))
        .containsExactly("optimal", "linear", "la4j", "true", "40", "0");
    assertThat(Double.parseDouble(run.json("rmsd"))).isLessThan(1e-7);
    assertThat(Files.readAllLines(folder.resolve("out.csv")))
        .hasSize(41)
        .first()
        .isEqualTo("id,x,y,z,verdict,sd_x,sd_y,sd_z");
    assertThat(Files.readAllLines(folder.resolve("trace.csv")))
        .hasSize(Integer.parseInt(run.json("iterations")) + 2);
    assertThat(Files.readAllLines(folder.resolve("sigma.csv")))
        .hasSize(Integer.parseInt(run.json("links")) + 1);
    assertThat(Files.readString(folder.resolve("page.html")).split("<svg"))
        .as("three views, residuals and convergence")
        .hasSize(6);
  }

  @Test
  void hostileIdsStayTextAndReadBack() throws IOException {
    Path ranges =
        file("r.csv", "from,to,distance\n=SUM(A1),a,5\n=SUM(A1),b,5\n=SUM(A1),c,5\n<script>,a,3\n");
    Path anchors = file("a.csv", "id,x,y\na,0,0\nb,6,0\nc,0,8\n");
    Path out = folder.resolve("out.csv");
    Invocation.of(
        "snl",
        "solve",
        ranges,
        "--anchors",
        anchors,
        "--out",
        out,
        "--report",
        folder.resolve("page.html"));
    assertThat(Files.readString(out)).contains("\n'=SUM(A1),");
    assertThat(Files.readString(folder.resolve("page.html")))
        .contains("&lt;script&gt;", "Convergence")
        .doesNotContain("<script", "NaN");
    assertThat(
            Invocation.of("snl", "solve", ranges, "--anchors", anchors, "--truth", out, "--json")
                .json("rmsd"))
        .isEqualTo("0");
  }

  @Test
  void tracksHaveColoursAndArrowsAndAKnownHeightOneView() throws IOException {
    StringBuilder log = new StringBuilder("t,who,anchor,range\n");
    double[][] anchors = {{0, 0}, {9, 0}, {0, 9}};
    for (int row = 0; row < 60; row++) {
      double[] anchor = anchors[row % 3];
      int tag = row / 3 % 2;
      double flat = Math.hypot(1 + 0.7 * (row / 6) - anchor[0], 2 + 4 * tag - anchor[1]);
      log.append(row / 6 + ",cart" + tag + ",a" + row % 3 + "," + Math.hypot(flat, 2) + "\n");
    }
    Path page = folder.resolve("page.html");
    Invocation.of(
        "snl",
        "solve",
        file("log.csv", log.toString()),
        "--anchors",
        file("a.csv", "a0,0,0,3\na1,9,0,3\na2,0,9,3\n"),
        "--track",
        "--height",
        1,
        "--report",
        page);
    String html = Files.readString(page);
    List<String> colours =
        Pattern.compile("fill=\"(#\\w+)\">cart\\d</text>")
            .matcher(html)
            .results()
            .map(label -> label.group(1))
            .toList();
    assertThat(colours).hasSize(2).doesNotHaveDuplicates();
    // Both go to the right, so each arrow's tail is left of its tip.
    colours.forEach(colour -> assertThat(html).contains("l-14 6l0 -12z\" fill=\"" + colour));
    assertThat(html).doesNotContain(">z</text>");
  }

  @Test
  void answersInLatitudeAndLongitude() throws IOException {
    // Near the equator a thousandth of a degree is 110.574 m north, and 111.319 m east.
    Invocation run =
        Invocation.of(
            "snl",
            "solve",
            file("r.csv", "t,n,110.574\nt,e,111.319\nt,w,111.319\n"),
            "--anchors",
            file("a.csv", "Name;Longitude;Latitude\nn;30;0,001\ne;30,001;0\nw;29,999;0\n"));
    String[] cells = run.out().lines().toList().get(1).split(",");
    assertThat(run.out()).startsWith("id,lat,lon,verdict");
    assertThat(new double[] {Double.parseDouble(cells[1]), Double.parseDouble(cells[2])})
        .containsExactly(new double[] {0, 30}, within(1e-8));
  }

  @Test
  void solvesACutWithItsCertificateAndReport() throws IOException {
    Invocation run =
        Invocation.of(
            "maxcut",
            "solve",
            PETERSEN,
            "--json",
            "--certificate",
            folder.resolve("y.csv"),
            "--out",
            folder.resolve("cut.csv"),
            "--report",
            folder.resolve("page.html"));
    assertThat(Stream.of("cut", "optimal", "method").map(run::json))
        .containsExactly("12", "true", "matrix");
    assertThat(Files.readAllLines(folder.resolve("cut.csv")))
        .hasSize(11)
        .startsWith("vertex,side", "1,0");
    assertThat(
            Files.readAllLines(folder.resolve("y.csv")).stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.split(",")[1]))
                .sum())
        .isCloseTo(12.5, within(1e-5));
    assertThat(Files.readString(folder.resolve("page.html")))
        .contains("The cut is 12, which is proved optimal.", "proved bound");
  }

  @Test
  void solvesModelsInTheUsersSign() throws IOException {
    Path model = file("m.qubo", "p qubo 0 2 2 1\n0 0 3\n1 1 1\n0 1 -6\n");
    assertThat(Invocation.of("qubo", "solve", model).out()).isEqualTo("variable,value\n0,1\n1,1\n");
    assertThat(Invocation.of("qubo", "solve", model, "--maximize", "--json").json("objective"))
        .isEqualTo("3");
    assertThat(Invocation.of("ising", "solve", model).out())
        .isEqualTo("variable,value\n0,-1\n1,-1\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "snl solve BAD@bad.csv: line 3: the distance 'far'",
        "snl solve none.csv@none.csv: no such file",
        "snl solve BAD --out BAD@is also an input",
        "maxcut solve GRAPH --backend mkl@known: ejml, la4j, openblas",
        "maxcut solve GRAPH --method magic@linear, local, lowrank, matrix",
        "maxcut solve GRAPH --method matrix --set x=1@unknown parameter 'x'",
        "maxcut solve GRAPH --time-limit 0@positive",
        "maxcut solve GRAPH --out no/where.csv@folder does not exist",
        "maxcut solve@Missing required",
        "frobnicate@unknown command"
      })
  void badInputExitsTwoWithOneMessage(String command, String message) throws IOException {
    Path bad = file("bad.csv", "from,to,distance\na,b,1\na,c,far\n");
    Invocation run =
        Invocation.of(
            Arrays.stream(command.split(" "))
                .map(word -> word.equals("BAD") ? bad : word.equals("GRAPH") ? PETERSEN : word)
                .toArray());
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err())
        .startsWith("cpra: ")
        .contains(message)
        .doesNotContain("Exception", "\tat ");
  }

  @Test
  void listsWhatItFinds() {
    assertThat(Invocation.of("list").out())
        .contains("snl", "double-well", "lowrank", "gamma2=0.9", "la4j");
  }
}
