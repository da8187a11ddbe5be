package org.cpra.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalProblem;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NlFilesTest {
  // Maximize 7 + 2w − d², where d = 3y + xy is a defined variable, under 1 ≤ x·w + y ≤ 9.
  private static final String MODEL =
      "g3 1 1 0 # a comment;3 1 1 1 0;1 1;0 0;2 3 1;0 0 0 1;0 0 0 1 0;1 1;0 0;1 0 0 0 0;S0 1 priority;0 5;V3 1 0;2 3;o2;v0;v2;"
          + "C0;o2;v0 #x;v1;O0 1;o1;n7;o5;v3;n2;x1;0 1;r;0 1 9;b;0 2 3;0 0 10;0 0.5 1;k2;0;0;J0 1;2 1;G0 1;1 2";

  @TempDir Path folder;

  private static Model read(String text) {
    return Model.read(Input.of("m.nl", text.replace(';', '\n').getBytes(StandardCharsets.UTF_8)));
  }

  @Test
  void everySegmentCounts() {
    Solution solution = read(MODEL).solve();
    assertThat(solution.objective()).isCloseTo(7 + 8 - 6.25, within(1e-6));
    assertThat(solution.values().get("v1")).isEqualTo(4);
  }

  /**
   * One variable each is nonlinear in both parts, in constraints alone and in the objective alone;
   * the last is whole.
   */
  @ParameterizedTest
  @ValueSource(strings = {"2 3 1", "2 2 1"})
  void wholeVariablesAreFoundAsPyomoAndAsJumpCountThem(String counts) {
    CanonicalProblem problem =
        read(MODEL.replace("2 3 1;0 0 0 1;0 0 0 1 0", counts + ";0 0 0 1;0 0 0 0 1")).problem();
    assertThat(IntStream.range(0, 3).filter(problem::isWhole)).containsExactly(2);
  }

  @Test
  void namesComeFromTheFileBesideIt() throws IOException {
    Path file = Files.writeString(folder.resolve("m.nl"), MODEL.replace(';', '\n'));
    Files.writeString(folder.resolve("m.col"), "x\nw[a b]\ny\n");
    assertThat(Model.read(Input.of(file)).variables()).containsExactly("x", "w[a b]", "y");
    Files.writeString(folder.resolve("m.col"), "x\n");
    assertThat(Model.read(Input.of(file)).warnings())
        .singleElement()
        .asString()
        .contains("m.col", "not used");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "C0;o2;v0 #x;v1|C0;o13;v1|line 18: in the constraint 0, the term floor(v1) has no canonical form",
        "g3|b3|binary form",
        "priority|sosno|special ordered sets",
        "r;0 1 9|r;5 1 1|complementarity",
        "v0;v2|v0;v7|line 17: there is no variable 7",
        "0 0 0 1 0|0 0 0 3 0|do not fit together"
      })
  void whatCannotBeTakenIsNamed(String old, String changed, String message) {
    assertThatThrownBy(() -> read(MODEL.replace(old, changed)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aFileThatIsCutOffAtAnyLineIsRefused() {
    for (int end = MODEL.indexOf(';'); end > 0; end = MODEL.indexOf(';', end + 1)) {
      String start = MODEL.substring(0, end);
      assertThatThrownBy(() -> read(start))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("cut short");
    }
  }
}
