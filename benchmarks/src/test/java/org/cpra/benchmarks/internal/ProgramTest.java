package org.cpra.benchmarks.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProgramTest {
  private static Program.Timing run(String... command) throws Exception {
    return new Program("p", List.of(command), Pattern.compile("value (\\d+)"), true).time(1, 60);
  }

  @Test
  void readsTheLastFigureAndReportsAMissingOrSilentPeer() throws Exception {
    assertThat(run("echo", "value 1 value 25").answer()).isEqualTo("25");
    assertThat(run("no-such-peer-program").answer()).isEqualTo("missing");
    assertThat(run("false").answer()).isEqualTo("failed with status 1");
  }

  @Test
  void writesTheRelaxationOfAnEdge(@TempDir Path folder) throws IOException {
    assertThat(
            new Inputs(folder)
                .semidefinite(Files.writeString(folder.resolve("edge"), "2 1\n2 1 8\n")))
        .hasContent(
            "2\n1\n2\n1 1 \n0 1 1 2 -2.0\n0 1 1 1 2.0\n1 1 1 1 1\n0 1 2 2 2.0\n2 1 2 2 1\n");
  }
}
