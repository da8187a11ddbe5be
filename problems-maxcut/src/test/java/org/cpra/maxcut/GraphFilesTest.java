package org.cpra.maxcut;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class GraphFilesTest {
  private static Input text(String text) {
    return Input.of("g", text.replace('/', '\n').getBytes(StandardCharsets.UTF_8));
  }

  static Stream<String> triangles() {
    return Stream.of(
        "3 3 /1 2 1/2 3 2.5/1 3 4",
        "3 3/0 1 1/1 2 2.5/0 2 4",
        "1 2 1/2 3 2.5/1 3 4",
        "a b 1/b c 2.5/a c 4",
        "New York,Boston,1/Boston,Lyon,2.5/New York,Lyon,4",
        "Weight;Target;Source/1;b;a/2,5;c;b/4;c;a",
        "u,v,w/1, 2, 1/2, 3, 2.5/1, 3, 4",
        "My graph/3\t3/1\t2\t1/2\t3\t2.5/1\t3\t4",
        "c a comment, with commas, in it/p edge 3 3/e 1 2 1/e 2 3 2.5/e 1 3 4",
        "%%MatrixMarket matrix coordinate real symmetric/% note/3 3 3/2 1 1/3 2 2.5/3 1 4",
        "%%MatrixMarket matrix array real symmetric/3 3/0/1/4/0/2.5/0");
  }

  @ParameterizedTest
  @MethodSource("triangles")
  void everyFormOfOneGraphReadsAlike(String form) {
    Graph graph = GraphFiles.readGraph(text(form));
    assertThat(graph.vertices()).hasSize(3);
    assertThat(graph.weights.weight()).containsExactlyInAnyOrder(1, 2.5, 4);
  }

  @ParameterizedTest
  @CsvSource({
    "1 2/2 3/3 1, 3, 3",
    "4 2/1 2/2 3, 4, 2",
    "a b/b c, 3, 2",
    "x y/y start/start end, 4, 3",
    "5 0, 5, 0",
    "1 0, 1, 0",
    "1 2, 2, 1",
    "p col 4 1/e 1 2, 4, 1"
  })
  void withoutWeightsAHeaderIsToldFromAnEdge(String form, int vertices, int edges) {
    Graph graph = GraphFiles.readGraph(text(form));
    assertThat(graph.vertices()).hasSize(vertices);
    assertThat(graph.totalWeight()).isEqualTo(edges);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "2000000000 1/1 2 1@line 1: the header claims 2000000000",
        "p edge 2000000000 1/e 1 2@line 1: the number of vertices",
        "3 3/1 2 1/2 3 1@line 1: the header promises 3",
        "3 2/1 2 1/2 9 1@line 3: the vertex '9'",
        "3 2/1 2 x/2 3 1@line 2: the weight 'x'",
        "3 2/1 2 1/2 3@line 3: the weight is missing",
        ",a,b,c,d/a,0,3,4,5/b,3,0,5,4/c,4,5,0,3/d,5,4,3,0/Total,12,12,12,12@its 5 rows are no square",
        "p qubo 0 1 1 0/0 0 1@this is a QUBO"
      })
  void aFaultIsNamed(String form, String message) {
    assertThatThrownBy(() -> GraphFiles.readGraph(text(form)))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("g: " + message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "c two bits/p qubo 0 2 2 1/0 0 3/1 1 1/0 1 -6",
        "%%MatrixMarket matrix coordinate integer symmetric/2 2 3/1 1 3/2 2 1/2 1 -3",
        "%%MatrixMarket matrix coordinate real general/2 2 4/1 1 3/2 2 1/2 1 -2/1 2 -4",
        "x x 3/y y 1/x y -6"
      })
  void triangularAndSymmetricModelsAreReadAsStated(String form) {
    Assignment least = MaxCut.auto().exact().solve(GraphFiles.readQubo(text(form)));
    assertThat(least.objective()).isEqualTo(-2);
    assertThat(least.values().values()).containsExactly(1, 1);
    assertThat(MaxCut.auto().exact().solve(GraphFiles.readIsing(text(form))).objective())
        .isEqualTo(-10);
  }

  @Test
  void aDamagedFileGivesAResultOrAClearError() {
    List<String> samples =
        Stream.concat(triangles(), Stream.of("p qubo 0 2 2 1/0 0 3/1 1 1/0 1 -6")).toList();
    Random random = new Random(1);
    int read = 0;
    for (int trial = 0; trial < 4000; trial++) {
      StringBuilder form = new StringBuilder(samples.get(trial % samples.size()));
      for (int hit = random.nextInt(3); hit >= 0; hit--) {
        int at = random.nextInt(form.length());
        form.replace(
            at,
            at + random.nextInt(3),
            String.valueOf("0129,;./\"-e# p\0é".charAt(random.nextInt(16))));
      }
      try {
        assertThat(
                trial % 5 == 0
                    ? GraphFiles.readQubo(text(form.toString())).variables()
                    : GraphFiles.readGraph(text(form.toString())).vertices())
            .isNotEmpty();
        read++;
      } catch (InputException e) {
        assertThat(e).hasMessageStartingWith("g: ");
      }
    }
    assertThat(read).isBetween(400, 3600);
  }
}
