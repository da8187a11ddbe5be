package org.cpra.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.cpra.cli.internal.shell.Values;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlainWordsTest {
  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace('/', '\n'));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "maxcut solve@Minimize/ obj: x/Subject To/ c: x >= 1/End@cpra solve",
            "solve@p edge 2 1/e 1 2@cpra maxcut solve",
            "solve@from,to,distance/a,b,1@cpra snl solve",
            "snl solve@p edge 2 1/e 1 2@cpra maxcut solve",
        "snl solve@p qubo 0 1 1 0/0 0 1@cpra qubo solve",
            "maxcut solve@p qubo 0 1 1 0/0 0 1@cpra qubo solve",
            "qubo solve@id,x,y/a,0,0@--anchors",
            "solve@problem = snl/solver = auto@cpra experiment run"
      })
  void aKnownFormatUnderTheWrongCommandNamesTheRightOne(String command, String text, String right)
      throws IOException {
    Invocation run =
        Invocation.of(
            Stream.concat(Arrays.stream(command.split(" ")), Stream.of(file("f", text))).toArray());
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(right);
  }

  @Test
  void swappedFilesAreNamedInTheirRightPlaces() throws IOException {
    Path ranges = file("r", "from,to,distance/t,a,1");
    Path anchors = file("a", "id,x,y/a,0,0");
    assertThat(Invocation.of("snl", "solve", anchors, "--anchors", ranges).err())
        .contains(ranges + " --anchors " + anchors);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--encoding=klingon",
        "--time-limit=1f",
        "--tolerance=0,1",
        "--seed=x",
        "--out=a\0b",
        "--columns=size=2",
        "--set=x"
      })
  void aBadOptionGetsNoJavaException(String option) throws IOException {
    Invocation run = Invocation.of("maxcut", "solve", file("g", "a b"), option);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).doesNotContain("Exception", "java.");
  }

  @Test
  void aTimeMayHaveAUnit() {
    assertThat(Stream.of("90", "1.5m", "2 h", "1d").map(Values::seconds))
        .containsExactly(90.0, 90.0, 7200.0, 86_400.0);
  }

  @Test
  void aDashIsStandardOutputAndAFileKeepsItsMode() throws IOException {
    Path graph = file("g", "a,b,2");
    Invocation run = Invocation.of("maxcut", "solve", graph, "--out", "-");
    assertThat(run.out().lines()).hasSize(3).first().isEqualTo("vertex,side");
    assertThat(run.err())
        .startsWith(
            "Read 2 vertices, 1 edge, weights from column 3.\nThe cut is 2, which is proved optimal.\n");
    Path out =
        Files.setPosixFilePermissions(
            file("out", "old"),
            java.nio.file.attribute.PosixFilePermissions.fromString("rw-rw----"));
    Object mode = Files.getPosixFilePermissions(out);
    Invocation.of("maxcut", "solve", graph, "--out", out);
    assertThat(Files.getPosixFilePermissions(out)).isEqualTo(mode);
    assertThat(out).hasContent(run.out());
  }

  @Test
  void whatIsAlreadyOpenIsAppendedTo() throws IOException, InterruptedException {
    Path log = file("log", "earlier/");
    new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "maxcut",
            "solve",
            file("g", "a b").toString(),
            "--quiet",
            "--out",
            "/dev/stdout",
            "--trace",
            "/dev/stderr")
        .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
        .redirectErrorStream(true)
        .start()
        .waitFor();
    assertThat(Files.readString(log))
        .startsWith("earlier\nvertex,side\n")
        .contains("stage,iteration");
  }

  @Test
  void samplesAreColumnsAndServeAsAStart() throws IOException {
    Path model = file("m", "a a 3/b b 1/a b -6");
    Path out = folder.resolve("out");
    Invocation.of("qubo", "solve", model, "--samples", 3, "--out", out);
    assertThat(out).hasContent("variable,value,value_2,value_3\na,1,0,0\nb,1,0,1\n");
    assertThat(
            Invocation.of(
                    "qubo", "solve", model, "--start", out, "--no-bound", "--samples", 2, "--json")
                .out())
        .contains("\"samples\":[{\"objective\":-2,\"values\":{\"a\":1,\"b\":1}},{\"objective\":0,");
  }

  @Test
  void generateSaysWhatItOverwrites() {
    Object[] command = {"snl", "generate", "--sensors", 12, "--quiet", "--out", folder};
    assertThat(Invocation.of(command).err()).isEmpty();
    assertThat(Invocation.of(command).err()).contains("overwrote", "ranges.csv");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "solve",
        "verify",
        "export",
        "snl solve",
        "snl generate",
        "maxcut solve",
        "ising solve",
        "experiment run"
      })
  void helpHasExamplesAndFitsItsWidth(String command) {
    String help = Invocation.of((Object[]) (command + " --help").split(" ")).out();
    assertThat(help).contains("Examples:\n  cpra " + command);
    assertThat(help.lines()).allMatch(line -> line.length() <= 100);
  }
}
