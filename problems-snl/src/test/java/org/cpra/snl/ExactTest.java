package org.cpra.snl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.io.Input;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ExactTest {
  private static Input text(String content) {
    return Input.of("simulated", content.getBytes(StandardCharsets.UTF_8));
  }

  @ParameterizedTest
  @EnumSource(Loss.class)
  void provesTheBestFitWhereTheRelaxationCannot(Loss loss) {
    // Ranges that are all too long, which the relaxation meets by leaving the plane.
    double[][] anchors = {{0, 0}, {4, 0}, {0, 3}};
    double[] ranges = {2.1, 3.4, 2.6};
    Network network =
        NetworkFiles.read(
                text("from,to,distance\ns,a,2.1\ns,b,3.4\ns,c,2.6"),
                text("id,x,y\na,0,0\nb,4,0\nc,0,3"),
                0)
            .network();
    double least = Double.POSITIVE_INFINITY;
    for (double x = -4; x < 6; x += 0.004) {
      for (double y = -4; y < 6; y += 0.004) {
        double sum = 0;
        for (int k = 0; k < 3; k++) {
          double squared =
              (x - anchors[k][0]) * (x - anchors[k][0]) + (y - anchors[k][1]) * (y - anchors[k][1]);
          double miss =
              loss == Loss.RANGE ? Math.sqrt(squared) - ranges[k] : squared - ranges[k] * ranges[k];
          sum += miss * miss / 2;
        }
        least = Math.min(least, sum);
      }
    }
    Localizer localizer = Localizer.auto().withLoss(loss);
    assertThat(localizer.withBound().locate(network).isOptimal()).isFalse();
    Localization result = localizer.exact().locate(network);
    assertThat(result.isOptimal()).as(result.message()).isTrue();
    assertThat(result.method()).isEqualTo("global");
    assertThat(result.bound().orElseThrow()).isBetween(least * 0.999, least);
  }

  @Test
  void provesSeparatePiecesThatAreFreeToTurn() {
    // In each piece the long side exceeds the other two by 0.3, so each of its three links takes
    // 0.1.
    Network network =
        NetworkFiles.read(
                text(
                    "from,to,distance\na,b,1\nb,c,1\na,c,2.3\np,q,2\nq,r,1\np,r,3.3\nr,t,1\nt,u,1\nr,u,1"),
                null,
                2)
            .network();
    Localization result =
        Localizer.using(Solver.named("global"))
            .locate(network, SolverOptions.defaults().withGapTolerance(1e-4));
    assertThat(result.isOptimal()).as(result.message()).isTrue();
    assertThat(result.objective()).isCloseTo(0.03, within(1e-6));
  }

  @Test
  void branchesOnSensorsThatTheRelaxationFitsForNothing() {
    // s1 and s3 can be mirrored, so the relaxation puts them halfway and meets their ranges
    // exactly.
    Network network =
        NetworkFiles.read(
                text(
                    "from,to,distance\ns0,A1,0.636394\ns1,s0,0.271997\ns2,s0,0.661364\ns2,s1,0.582726\ns2,A0,0.708182\ns2,A2,0.442916\ns3,s0,0.187128\ns3,s1,0.145796\ns3,s2,0.702720\ns4,s0,0.605639\ns4,s2,0.540448\ns4,A0,0.608556\ns4,A1,0.464912"),
                text("id,x,y\nA0,0,0\nA1,1,0\nA2,0,1"),
                0)
            .network();
    Localization result =
        Localizer.auto().exact().locate(network, SolverOptions.defaults().withIterationLimit(3000));
    assertThat(result.isOptimal()).as(result.message()).isTrue();
    assertThat(result.bound().orElseThrow())
        .isBetween(0.9998 * result.objective(), result.objective());
  }
}
