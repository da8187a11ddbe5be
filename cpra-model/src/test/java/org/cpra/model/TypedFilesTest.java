package org.cpra.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Files as people type them and as other programs write them. A bar stands for the end of a line.
 */
class TypedFilesTest {
  // Its optimum is 21, at (3, 1.5), once the row x + 2y ≤ 6 follows.
  private static final String START = "Maximize|obj: 5 x + 4 y|Subject To|c1: 6 x + 4 y <= 24|";
  private static final String GUROBI =
      "\\ LP format - for model browsing. Use MPS format to capture full model detail.|";

  private static Model read(String text) {
    String whole = text.replace("START", START).replace("GUROBI", GUROBI).replace('|', '\n');
    return Model.read(Input.of("m", whole.getBytes(StandardCharsets.UTF_8)));
  }

  private static Stream<Arguments> rows(String table) {
    return table.lines().map(line -> Arguments.of((Object[]) line.split(" +⇒ ")));
  }

  static Stream<Arguments> plain() {
    return rows(
        """
        START –x — 2 y ≥ -6|End ⇒ 21
        max: 5x+4y|subject to:|6x+4y<=24|non-neg: x+2y<=6|integers:|x y|end ⇒ 20
        Min|x|st: x <= 9|Bounds:|-3 <= x <= 5|End ⇒ -3
        START bounds:|x + 2 y <= 6|bound: y <= 9|max: x <= 9|End ⇒ 21
        Max|x(1,2) + a/b + area_m² + Bern–Chur|st|x(1,2)+a/b+area_m²+Bern–Chur<=2|End ⇒ 2
        GUROBI Minimize| 2 go_A-B + 5 go[A,C-D] + [ 2 1st ^2 ] / 2|Subject To| a-1: go_A-B >= 3| R1: go[A,C-D] + 1st >= 0.5|Bounds|End ⇒ 6.25
        GUROBI Maximize| a-1 + a-2 + a-3|Subject To|Bounds| a-1 <= 1| a-2 <= 2| a-3 <= 4|SOS| s0: S2 :: a-1:1 a-3:3 a-2:2|End ⇒ 6
        START c2: x + 2 y <= 6|SOS|s1: S1::|  x:1|  y:2|s2: S2:: y : 1 x : 2|End ⇒ 20
        START s: S1:: x:1 y:2|c2: 3 x <= 3|End ⇒ 24
        START on: b = 1 -> x + 2 y <= 6|off: b = 0 -> x + y = 1|Binary|b|End ⇒ 21
        Min|x + y|st|x + y >= 1|Bounds|3 <= x <= 9|y >= 2.5|Semi-continuous|x y|General|y|End ⇒ 3
        Min|y|st|y + x = 1|Bounds|-9 <= y <= -3|Semis|y|End ⇒ -9
        ROWS| N o| L $r|COLUMNS| x o -1 $r 1| y o -1 $note|RHS| b $r 2 $ why|BOUNDS| UP b y 1|ENDATA ⇒ -3
        ROWS| N  o| L  r|COLUMNS|    X 1       o                   -1|              r                    2|RHS|    MY RHS    r                    6|BOUNDS| UP MY B      X 1                2.5|ENDATA ⇒ -2.5
        ROWS| N o| G r|COLUMNS| x o 1 r 1| y o 1 r 1|RHS| b r 1|BOUNDS| LO b x 3| SC b x 9| LO b y 1.5| SI b y 1e30|ENDATA ⇒ 2
        ROWS| N o|COLUMNS| x o -1| y o -2| z o -4|BOUNDS| UP b x 1| UP b y 1| UP b z 1|SOS| S2 SOS s1 1| s1 y 1| s1 x 2| s1 z 3|ENDATA ⇒ -5
        ROWS| N o|COLUMNS| x o -1| S1 o -2|BOUNDS| UP b x 1| UP b S1 1|SOS| S1 s| x:1| S1 2|ENDATA ⇒ -2
        ROWS| N o|COLUMNS| S1 s 'MARKER' 'SOSORG'| x o -1| y o -2| s 'MARKER' 'SOSEND'| z o -4|BOUNDS| UP b x 1| UP b y 1| UP b z 1|ENDATA ⇒ -6
        ROWS| N o| L r|COLUMNS| x o -1 r 1| b o 3|RHS| b r 1|BOUNDS| BV b b| UP b x 9|INDICATORS| IF r b 0|ENDATA ⇒ -6
        """);
  }

  @ParameterizedTest
  @MethodSource
  void plain(String text, double optimum) {
    Model model = read(text);
    assertThat(model.warnings()).isEmpty();
    assertThat(model.solve().objective()).isCloseTo(optimum, within(1e-5));
  }

  static Stream<Arguments> doubtful() {
    return rows(
        """
        START x/2 + y <= 3|End ⇒ line 5: 'x/2' is read as the name of one variable
        START 2(x) + y <= 3|End ⇒ '(x)' is read as the name
        START sqrt(z) + y <= 3|End ⇒ 'sqrt(z)' is read as the name
        START x–y <= 3|End ⇒ 'x–y' is read as the name
        START 2 xy <= 3|End ⇒ 'xy' is read as one variable
        Maximize profit|-x + y|st|x + y <= 1|End ⇒ line 1: 'profit' is a variable that occurs nowhere else
        START x2 + y2 <= 6|End ⇒ 'x2' is a variable that occurs nowhere else
        START x + ½y = 6|End ⇒ '½y' is read as the name
        START X + 2 y <= 6|End ⇒ 'X' is another variable than 'x'
        START x + 2 y <= 6|General|x integer|End ⇒ line 7: 'integer' is in no term
        START x + 2 y <= 6|Bounds|z <= 4|End ⇒ 'z' is in no term
        START x >= -3|End ⇒ only a line under Bounds
        Max|3e1 + 2 e2|st|e1 + e2 <= 1|End ⇒ line 2: '3e1' is read as a number
        Min|2 go_A-B|st|c: go_A-B >= 3|End ⇒ line 2: 'go_A-B' is read as a difference
        Min|2 go_A-B|st|c: go_A-B >= 3|Bounds|go_A-B <= 4|End ⇒ read in Gurobi's dialect
        GUROBI START x+2y <= 6|End ⇒ 'x+2y' is read as the name
        Min|x|Bounds|x <= 3|Semis|x|End ⇒ has the lower bound 0
        *SENSE:Maximize|ROWS| N o|COLUMNS| x o 1|ENDATA ⇒ a comment says Maximize
        ROWS| N o| G r|COLUMNS| x o 1 r 1|RHS| a r 1| b r 2|ENDATA ⇒ line 8: of the sets in RHS only the first
        """);
  }

  @ParameterizedTest
  @MethodSource
  void doubtful(String text, String warning) {
    assertThat(read(text).warnings()).anyMatch(found -> found.contains(warning));
  }

  static Stream<Arguments> wrong() {
    return rows(
        """
        START 2(3x + 2y) <= 24|End ⇒ line 5: '(3x' is no name
        START 0,5x + y <= 3|End ⇒ ',5x' is no name
        START x + 2 y; <= 6|End ⇒ 'y;' is no name
        START x,y >= 0|End ⇒ line 5: 'x,y' is no name but a formula or a list
        START x² + y <= 6|End ⇒ 'x²' is no name but a formula
        START 2×x + y <= 6|End ⇒ '×x' is no name but a formula
        START abs(x) <= 6|End ⇒ 'abs(x)' is no name but a formula
        START Bounds|0 <= x, y <= 2|End ⇒ 'x,' is no name
        START Bounds|x-y <= 2|End ⇒ line 6: expected '<='
        START General|X Y|End ⇒ line 6: 'X' is in no term, but 'x' is
        Max|x1|st|x1 <= 1.5|General|x_1|End ⇒ 'x_1' is in no term, but 'x1' is
        Max z = 5 x|End ⇒ the objective takes no '='
        """);
  }

  @ParameterizedTest
  @MethodSource
  void wrong(String text, String cause) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void boundsWithoutEndAreRefusedByTheirLimit() {
    assertThatThrownBy(() -> read("Min|x|Binary|" + ("x ".repeat(1000) + "|").repeat(501)))
        .hasMessageContaining("than the limit of 500010");
  }
}
