package org.cpra.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.zip.GZIPOutputStream;
import org.cpra.core.Duality;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelFilesTest {
  /**
   * Maximize 7 + 3x − y + x² + 4xy, where x + y ≤ 4, 1 ≤ x − y ≤ 3 and xy + y² ≥ −2; x is from 0 to
   * 5, and y is whole and at least −2.
   */
  private static final List<String> SAME_MODEL =
      List.of(
          "\\ a comment\nMaximize\n obj: 3 x - y + [ 2 x ^ 2 + 8 x * y ] / 2 + 7\nSubject To\n a: x + y <= 4\n b: 1 <= x - y <= 3\n c: [ x * y + y ^ 2 ] >= -2\nBounds\n x <= 5\n y >= -2\nGenerals\n y\nEnd\n",
          "\\* a comment *\\\r\nmax\r\nf:\r\n+3x\r\n-1 y+7+[2x^2+4x*y]/2-[-4 y*x]/2\r\ns.t.\r\nx+y=<4\r\nx-y>1\r\n-x+y=>-3\r\nc(1):[x*y+y*y]+2>=0\r\nbounds\r\n5>=x>=0\r\n-2<=y<=+inf\r\nsemi-continuous\r\ninteger y\r\nend",
          "MAXIMIZE\n 7 + 3 x[0,a-b] - st + [ 2 x[0,a-b] ^2 + 8 x[0,a-b] * st ] / 2\nsuch that\n bounds: x[0,a-b] +\n st <= 4\n x[0,a-b] - st >= 1\nLazy Constraints\n x[0,a-b] - st <= 3\n [ x[0,a-b] * st + st ^2 ] >= -2\n st <= 1e30\nBounds\n x[0,a-b] <= 5\n st free\n st >= -2\nGeneral\n st\nEnd\n",
          "* a comment\nNAME test\nOBJSENSE\n    MAX\nROWS\n N obj\n L a\n E b\n G c\nCOLUMNS\n x obj 3 a 1\n x b 1\n M 'MARKER' 'INTORG'\n y obj -1 a 1\n y b -1\n M 'MARKER' 'INTEND'\n"
              + "RHS\n RHS obj -7 a 4\n RHS b 3 c -2\nRANGES\n R b -2\nBOUNDS\n UP B x 5\n LO B y -2\nQUADOBJ\n x x 2\n x y 4\nQCMATRIX c\n x y 0.5\n y x 0.5\n y y 1\nENDATA\n",
          "NAME\nOBJSENSE MAXIMIZE\nROWS\n N  obj\n L  row a\n G  b\n G  c\nCOLUMNS\n    x 1       obj       3              row a     1\n    x 1       b         1\n    y         obj       -1             row a     1\n    y         b         -1\n"
              + "RHS\n              obj       -7\n              row a     4\n              b         1              c         -2\nRANGES\n              b         2\nBOUNDS\n UP           x 1       5\n LI           y         -2\n"
              + "QMATRIX\n    x 1       x 1       2\n    x 1       y         4\n    y         x 1       4\nQCMATRIX c\n    x 1       y         1\n    y         y         1\nENDATA\n",
          "! a comment\ntest\nQGQ\nmaximize\n2 # variables\n3\n2\n1 1 2\n2 1 8\n3\n1\n2 -1\n7\n2\n3 2 1 2\n3 2 2 2\n4\n1 1 1\n1 2 1\n2 1 1\n2 2 -1\n1.0D+19\n-1e19\n2\n2 1\n3 -2\n1e19\n2\n1 4\n2 3\n"
              + "0\n1\n2 -2\n5\n1\n2 1e19\n0\n1\n2 1\n0\n0\n0\n0\n0\n0\n1\n2 y\n0\n");

  private static Model read(String text) {
    return Model.read(Input.of("m", text.getBytes(StandardCharsets.UTF_8)));
  }

  @Test
  void everyDialectGivesTheModelThatWasMeant() {
    for (String text : SAME_MODEL) {
      Model model = read(text);
      assertThat(model.variables()).as(text).hasSize(2);
      for (double x = -1; x <= 6; x += 0.5) {
        for (double y = -3; y <= 3; y += 0.5) {
          double miss =
              DoubleStream.of(
                      0,
                      x + y - 4,
                      1 - x + y,
                      x - y - 3,
                      -2 - x * y - y * y,
                      -x,
                      x - 5,
                      -2 - y,
                      Math.abs(y - Math.rint(y)))
                  .max()
                  .orElseThrow();
          assertThat(model.violation(new double[] {x, y})).as(text).isEqualTo(miss);
          assertThat(model.value(Duality.primal(model.problem(), new double[] {x, y})))
              .as(text)
              .isEqualTo(miss > 0 ? Double.NEGATIVE_INFINITY : 7 + 3 * x - y + x * x + 4 * x * y);
        }
      }
    }
  }

  @Test
  void readsGzipAndUtf16() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream zip = new GZIPOutputStream(bytes)) {
      zip.write("min\n größe\nend".getBytes(StandardCharsets.UTF_16));
    }
    assertThat(Model.read(Input.of("m", bytes.toByteArray())).variables()).containsExactly("größe");
  }

  @Test
  void followsTheConventionsOfMpsAndSaysSo() {
    Model model =
        read(
            "ROWS\n N o\n N spare\nCOLUMNS\n M 'MARKER' 'INTORG'\n b o 1\n M 'MARKER' 'INTEND'\n x o 1 spare 1\nBOUNDS\n UP B x -1\nENDATA");
    assertThat(model.violation(new double[] {1, -50})).isZero();
    assertThat(model.violation(new double[] {2, -50})).isEqualTo(1);
    assertThat(model.warnings()).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "min;x;st;x>=1;SOS; s1: S2:: x:1 y:1 z:2;end|line 6: two weights of this SOS2 set are equal",
        "min;x;st;x>=1;SOS; s1: S1:: x:1 x:2;end|line 6: 'x' is twice in one set",
        "min;x;st; on: b = 1 -> x >= 1;end|line 4: the indicator 'b' is not binary",
        "min;x;st; on: b = 2 -> x >= 1;bin;b;end|line 4: an indicator's value must be 0 or 1",
        "min;x;st; on: b = 1 <-> x >= 1;bin;b;end|line 4: of the indicators, only '->'",
        "min;x;General Constraints; g: x = MAX ( y , 2 );end|line 4: general constraints are not supported",
        "Minimize multi-objectives; a: x;end|line 1: several objectives",
        "min;x;st;x>=1|line 4: the file has no 'End'",
        "min;[ x ^ 2 ];end|line 3: expected '/ 2'",
        "min;[ x ^ 3 ] / 2;end|line 2: expected the power 2",
        "min;x * y;end|line 2: a product or a square must stand inside [ ]",
        "min;x;st; c: x >= 2 y;end|line 4: expected only a number on the right of 'c'",
        "min;1e99 x;end|the coefficient",
        "min;x;bounds;x >= inf;end|'x' would have to be infinite",
        "min;end|the model has no variables",
        "ROWS; N o;COLUMNS; x o 1;SOS; x 1;ENDATA|line 6: expected S1 or S2 before",
        "ROWS; N o; L r;COLUMNS; x o 1;INDICATORS; IF r x 1;ENDATA|line 7: the indicator 'x' is not binary",
        "ROWS; N o;COLUMNS; x p 1;ENDATA|line 4: row 'p' is not in ROWS",
        "ROWS; N o;COLUMNS; x o 1; y o 1;QUADOBJ; x y 1; y x 1;ENDATA|line 8: QUADOBJ takes one triangle",
        "ROWS; N o;COLUMNS; x o 1|the file has no ENDATA",
        "q;QBN;minimize;2;1;3 1 1|line 6: expected a whole number from 1 to 2",
        "a,b,1;b,c,2|line 1: 'a,b,1' begins no model"
      })
  void refusesByNameAndLine(String text, String message) {
    assertThatThrownBy(() -> read(text.replace(';', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("m: ")
        .hasMessageContaining(message);
  }

  @Test
  void aFileThatIsCutShortIsNeverTakenForWhole() {
    for (String text : SAME_MODEL) {
      for (int end = 0; end < text.strip().length() - 2; end++) {
        String start = text.substring(0, end);
        assertThatThrownBy(() -> read(start), start).isInstanceOf(InputException.class);
      }
    }
  }

  @Test
  void aDamagedFileIsReadOrRefusedButNeverCrashes() {
    SplittableRandom random = new SplittableRandom(1);
    List<String> pieces =
        List.of(
            "",
            " ",
            "\n",
            "-",
            "[",
            "]",
            "^",
            "*",
            ":",
            "<=",
            "=",
            "inf",
            "-inf",
            "1e999",
            "1e29",
            "0",
            ".",
            "nan",
            "\\",
            "é",
            "\u2003",
            "\t",
            "99999999999",
            "free",
            "\nRHS\n",
            "\nst\n");
    int refused = 0;
    int trials = 100 * Integer.getInteger("cases", 100);
    for (int t = 0; t < trials; t++) {
      StringBuilder text = new StringBuilder(SAME_MODEL.get(t % SAME_MODEL.size()));
      for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
        int at = random.nextInt(text.length());
        text.replace(at, at + random.nextInt(4), pieces.get(random.nextInt(pieces.size())));
      }
      try {
        read(text.toString());
      } catch (InputException e) {
        assertThat(e).hasMessageStartingWith("m: ");
        refused++;
      }
    }
    assertThat(refused).isBetween(trials / 2, trials - 100);
  }
}
