package org.cpra.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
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
        "g3|b3|of the binary form",
        "r;0 1 9|r;5 1 4|there is no variable 4",
        "r;0 1 9;b;0 2 3|r;5 1 1;b;1 3|lacks the bound",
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

  /**
   * The types of each record's fields: a letter, a whole number of 4 or 2 bytes, a real, a name.
   */
  private static byte[] binary(ByteOrder order) {
    String body =
        "S i0 i1 wpriority i0 i5 V i3 i1 i0 i2 d3 o i2 v i0 v i2 C i0 o i2 v i0 v i1 O i0 i1 o i1 s h7 o i5 v i3 l i2"
            + " d i1 i0 d0.5 x i1 i0 d1 r 0 d1 d9 b 0 d2 d3 0 d0 d10 0 d0.5 d1 k i2 i0 i0 J i0 i1 i2 d1 G i0 i1 i1 d2";
    String header =
        MODEL
            .substring(0, MODEL.indexOf("S0"))
            .replace("g3", "b3")
            .replace(';', '\n')
            .replace("0 0 0 1\n", order == ByteOrder.BIG_ENDIAN ? "0 0 2 1\n" : "0 0 1 1\n");
    ByteBuffer bytes =
        ByteBuffer.allocate(1000).order(order).put(header.getBytes(StandardCharsets.UTF_8));
    for (String field : body.split(" ")) {
      String value = field.substring(1);
      switch (value.isEmpty() ? ' ' : field.charAt(0)) {
        case 'i' -> bytes.putInt(Integer.parseInt(value));
        case 'h' -> bytes.putShort(Short.parseShort(value));
        case 'd' -> bytes.putDouble(Double.parseDouble(value));
        case 'w' -> bytes.putInt(value.length()).put(value.getBytes(StandardCharsets.UTF_8));
        default -> bytes.put((byte) field.charAt(0));
      }
    }
    return Arrays.copyOf(bytes.array(), bytes.position());
  }

  @Test
  void theBinaryFormIsTheSameModelInEitherByteOrderAndNeverReadInPart() {
    for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
      byte[] bytes = binary(order);
      assertThat(Model.read(Input.of("m.nl", bytes)).canonicalForm())
          .isEqualTo(read(MODEL).canonicalForm());
      for (int end = 1; end < bytes.length; end++) {
        Input start = Input.of("m.nl", Arrays.copyOf(bytes, end));
        assertThatThrownBy(() -> Model.read(start)).isInstanceOf(InputException.class);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"g3 1 1 0", "g"})
  void anOlderHeaderHasFewerCounts(String first) {
    Model model =
        read(first + ";1 0 1;0 0;0 0;0 0;0 0;0 1;0 1;0 0;0 0 0 0 0;O0 0;n0;b;0 1.5 5;k0;G0 1;0 3");
    assertThat(model.solve().objective()).isEqualTo(6);
  }

  /**
   * Minimize (x − 5)² + y², where the row y − 1 complements x in [0, 4]; or with the two in one
   * set.
   */
  @ParameterizedTest
  @CsvSource({
    "r;5 1 1, 2",
    "r;5 2 1, 1",
    "r;5 3 1, 1",
    "r;5 0 1, 2",
    "S0 2 sosno;0 7;1 7;S4 1 ref;1 0.5;r;2 0, 26"
  })
  void complementsAndSetsAreRead(String rest, double least) {
    Model model =
        read(
            "g3 1 1 0;2 1 1 0 0;0 1;0 0;0 2 0;0 0 0 1;0 0 0 0 0;1 0;0 0;0 0 0 0 0;C0;n-1;"
                + "O0 0;o0;o5;o1;v0;n5;n2;o5;v1;n2;b;0 0 4;3;J0 1;1 1;"
                + rest);
    assertThat(model.solve().objective()).isCloseTo(least, within(1e-5));
    assertThat(List.of(model.variables().size(), model.constraints())).containsExactly(2, 1);
  }

  @Test
  void aRecurrenceOfVastDegreeIsSolvedAndAVastProductIsRefused() {
    StringBuilder steps = new StringBuilder();
    double value = -0.5;
    for (int k = 0; k < 11; k++) {
      steps.append(";V" + (k + 1) + " 0 0;o2;o0;v" + k + ";n1;v" + k);
      value *= value + 1;
    }
    String header = "g3 1 1 0;%d 0 1 0 0;0 1;0 0;0 1 0;0 0 0 1;0 0 0 0 0;0 0;0 0;0 0 11 0 0";
    assertThat(read(header.formatted(1) + steps + ";O0 0;v11;b;0 -1 1").solve().objective())
        .isCloseTo(value, within(1e-5));
    String sum = IntStream.range(0, 15_000).mapToObj(i -> ";v" + i).collect(Collectors.joining());
    assertThatThrownBy(
            () ->
                read(
                    header.formatted(15_000)
                        + ";O0 1;o5;o54;15000"
                        + sum
                        + ";n2;b"
                        + ";0 -1 1".repeat(15_000)))
        .hasMessageContaining("beyond the limit of 200000000");
  }
}
