package org.cpra.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.cpra.core.Curve;
import org.cpra.core.SolverOptions;
import org.cpra.io.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The checker refuses each step about links where it does not hold. */
class LinkProofsTest {
  private final ModelBuilder m = Model.builder();
  private final Variable x = m.variable("x", 1, 4);
  private final Variable y = m.variable("y", 0.5, 2);

  private String proof() {
    String text = Proofs.text(m.build().solve(SolverOptions.defaults().withProof(true)));
    assertThat(message(text)).isEqualTo("every step holds");
    return text;
  }

  private String message(String proof) {
    return Proofs.examine(m.build().statement(), proof).verification().message();
  }

  /** With those steps in the place of the tree, after the bounds have been taken in. */
  private String after(String steps) {
    String text = proof();
    int tree = text.indexOf("\n", text.indexOf("\nrows ") + 1);
    return message(text.substring(0, tree) + "\n" + steps + "\nleaf\nend\n");
  }

  @Test
  void aLinkCutsOffOnlyWhatItRulesOut() {
    m.minimize(x.times(2).sin().plus(y));
    assertThat(after("link 0 3 inf")).endsWith("the link does not rule out what is cut off");
    assertThat(after("link 0 -inf inf")).endsWith("this case is not refuted");
    assertThat(after("link 1 -inf inf")).endsWith("there is no such link");
  }

  @Test
  void aLimitCoversEveryPieceOfTheCurve() {
    m.minimize(x.times(2).sin());
    // The least value lies inside the third piece. Only a false limit would refute a higher claim.
    String higher = proof().replaceFirst("(claim \\d+ \\d+) \\S+", "$1 -0.999");
    assertThat(message(higher)).isNotEqualTo("every step holds");
    assertThat(after("sum\nsupport 0 -1 0\nnarrow")).endsWith("this case is not refuted");
  }

  @ParameterizedTest
  @CsvSource({
    // (xy)^½ ≤ (x + y)/2, and no less.
    "mean, 2, 1 -0.5000001 -0.5000001 0, not refuted",
    "mean, 2, 1 -0.4999999 -0.5 0, no such support",
    "mean, 2, 1 -0.6 -0.6 -0.001, no such support",
    "mean, 2, -1 0.5 0.5 0, no such support",
    // x²/y + y ≥ 2x.
    "cone, 0, -1 -1 1.9999999 0, not refuted",
    "cone, 0, -1 -1 2.0000001 0, no such support",
    "cone, 0, -1 -1 1 -0.001, no such support",
    "cone, 0, 1 1 1 0, no such support"
  })
  void aConeConfirmsOnlyItsOwnPlanes(String kind, int link, String weights, String ending) {
    m.maximize(kind.equals("mean") ? x.sqrt().times(y.sqrt()) : x.squared().over(y).negated());
    assertThat(after("sum\nsupport " + link + " " + weights + "\nnarrow")).endsWith(ending);
  }

  @Test
  void noNumberOfALinksStepCanBeChanged() {
    Variable z = m.variable("z", 1, 3);
    m.subjectTo(
        x.times(x.over(y).log()).atMost(3),
        y.times(z.over(y).exp()).atMost(20),
        x.over(z).plus(y).times(z).atMost(9),
        x.exp().plus(y.exp().times(2)).plus(1).log().atMost(4),
        x.squared().plus(y.squared().times(2)).plus(3).sqrt().atMost(5));
    m.minimize(x.pow(-0.3).times(y.pow(-0.7)).times(z.pow(-1.1)).plus(z));
    List<String> lines = proof().lines().toList();
    Set<String> tried = new TreeSet<>();
    for (int k = 0; !lines.get(k).startsWith("claim"); k++) {
      String[] words = lines.get(k).split(" ");
      for (int t = 1;
          t < words.length
              && words[0].matches(
                  "call|exp|log|entropy|perspective|cone|monomial|logarithms|shares|multiple|cancel");
          t++) {
        if (words[t].matches("\\d+")) {
          String[] changed = words.clone();
          changed[t] = Integer.toString(Integer.parseInt(words[t]) + 1);
          List<String> text = new ArrayList<>(lines);
          text.set(k, String.join(" ", changed));
          tried.add(words[0]);
          assertThat(isAccepted(String.join("\n", text))).as(text.get(k)).isFalse();
        }
      }
    }
    assertThat(tried).hasSize(11);
  }

  private boolean isAccepted(String proof) {
    try {
      return message(proof).equals("every step holds");
    } catch (InputException unreadable) {
      return false;
    }
  }

  @Test
  void aFunctionOfTheUsersGetsNoProof() {
    Curve cube =
        new Curve() {
          @Override
          public String name() {
            return "sin";
          }

          @Override
          public double value(double at) {
            return at * at * at;
          }

          @Override
          public double slope(double at) {
            return 3 * at * at;
          }

          @Override
          public double curvature(double at) {
            return 6 * at;
          }

          @Override
          public double nextBreak(double at) {
            return at < 0 ? 0 : Double.POSITIVE_INFINITY;
          }
        };
    Solution solution =
        m.minimize(x.minus(3).apply(cube).minus(x))
            .build()
            .solve(SolverOptions.defaults().withProof(true));
    assertThat(solution.isOptimal()).isTrue();
    assertThat(solution.objective()).isCloseTo(-9, within(1e-6));
    assertThat(solution.proof()).isEmpty();
    assertThat(solution.warnings())
        .containsExactly("the proof file is missing, as its format does not have the function sin");
  }
}
