package org.cpra.maxcut;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.cpra.io.Input;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as people and their programs really write them. A slash stands for a line break. */
class HomemadeFilesTest {
  private static Input text(String name, String text) {
    return Input.of(name, text.replace('/', '\n').getBytes(StandardCharsets.UTF_8));
  }

  private static double least(BinaryModel model) {
    return MaxCut.auto().exact().solve(model).objective();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# From Paris to Lyon/1 2 5/2 3 7/1 3 2",
        "# from to/1 2 5/2 3 7/1 3 2",
        "Roads from here to there/a b 5/b c 7/a c 2",
        "# edges, from, to/1,2,5/2,3,7/1,3,2",
        "# FromNodeId\tToNodeId\tWeight/1\t2\t5/2\t3\t7/1\t3\t2",
        "source,target,weights/a,b,5/b,c,7/a,c,2",
        "Source Node,Target Node,Edge Weight/a,b,5/b,c,7/a,c,2",
        "source,target,minutes/a,b,5/b,c,7/a,c,2",
        ",source,target,kw/0,a,b,5/1,b,c,7/2,a,c,2",
        "id,source,target,year,flow/1,a,b,1999,5/2,b,c,2001,7/3,a,c,2003,2",
        "Source,Target,Type,Id,Label,Weight/a,b,Undirected,0,,5/b,c,Undirected,1,,7/a,c,Undirected,2,,2",
        "w,u,v/5,1,2/7,2,3/2,1,3",
        "n1,n2,score/a,b,5/b,c,7/a,c,2",
        "from,to,weight/A,Site # 1,5/Site # 1,Site # 2,7/A,Site # 2,2 # checked",
        "start,end,5/end,mid,7/start,mid,2",
        "from,to,weight/a,b,5/b,c,7/a,c,2/Total,,14",
        "1 2 5/2 3 7/1 3 2/Total 14",
        "a,b,5/b,c,7/a,c,2/Sum,,14",
        "sum,b,5/b,c,7/sum,c,2",
        "0 1 {'weight': 5}/1 2 {'color': 'red, dark', 'weight': 7.0}/0 2 {'weight': np.float64(2.0)}",
        "a,b,{'weight': 5}/b,c,{'weight': 7}/a,c,{'weight': 2}",
        "(0, 0) (0, 1) {'weight': 5}/(0, 1) (1, 1) {'weight': 7}/(0, 0) (1, 1) {'weight': 2}",
        "[(0, 1, 5), (1, 2, 7),/ (0, 2, 2)]",
        "[('a', 'b', {'weight': 5}), ('b', 'c', {'weight': 7}), ('a', 'c', {'weight': 2})]",
        "\"(0, 0)\",\"(0, 1)\",5/\"(0, 1)\",\"(1, 1)\",7/\"(1, 1)\",\"(0, 0)\",2",
        "p r {'weight': 5}/r s {'weight': 7}/p s {'weight': 2}",
        "0,1,2/0,1,5/1,2,7/0,2,2",
        "0,1,2/a,b,5/b,c,7/a,c,2",
        ",0,1,2/0,a,b,5/1,b,c,7/2,a,c,2",
        "0,1,2/1,2,7/0,2,5",
        "3/0 1 5/1 2 7/0 2 2",
        "0,5,2/5,0,7/2,7,0",
        "0 5 2/0 0 7/0 0 0",
        ",a,b,c/a,0,5,2/b,5,0,7/c,2,7,0",
        ",0,1,2/0,0,5,2/1,5,0,7/2,2,7,0",
        "a;b;c/0;5;2/5;0;7/2;7;0",
        "a,0,5,2/b,5,0,7/c,2,7,0",
        "a b c/a 0 5 2/b 5 0 7/c 2 7 0",
        "3/0 5 2/5 0 7/2 7 0",
        "[[0, 5, 2],/ [5, 0, 7],/ [2, 7, 0]]",
        "[[0. 5. 2.]/ [5. 0. 7.]/ [2. 7. 0.]]",
        "[[0,5,2],[5,0,7],[2,7,0]]",
        ",a,b,c/a,,5,2/b,,,7/c,,,",
        "p sp 3 6/a 1 2 5/a 2 1 5/a 2 3 7/a 3 2 7/a 1 3 2/a 3 1 2",
        "p edge 3 3/e 1 2 5/e 2 1 5/e 2 3 7/e 3 2 7/e 1 3 2/e 3 1 2",
        "%%MatrixMarket matrix array real general/3 3/0/5/2/5/0/7/2/7/0"
      })
  void everyFormOfATriangleHasItsWeights(String form) {
    Graph graph = GraphFiles.readGraph(text("g", form));
    assertThat(graph.vertices()).hasSize(3);
    assertThat(graph.weights.weight()).containsExactlyInAnyOrder(5, 7, 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      value = {
        "source,target,minutes/a,b,5@'minutes' was taken as the weight",
        "source,target,km,toll/a,b,5,1/b,c,2,2@'km' holds numbers",
        "source,target,year/a,b,1999@'year' holds numbers",
        "1 2/2 3/3 4/4 1/Edges 4@line 5",
        "who,whom/Ann,Bob/Bob,Cy/Cy,Ann@line 1",
        "person1,person2/Ann,Bob@line 1",
        "001,2,1/1,3,1@look alike",
        "0 1 {'cost': 5}@'cost' holds numbers",
        "1 2 3/2 3 1/3 1 2@--columns matrix"
      })
  void whatIsInDoubtIsNamed(String form, String warning) {
    assertThat(GraphFiles.readGraph(text("g", form)).warnings())
        .anyMatch(line -> line.contains(warning));
  }

  @Test
  void columnsCanBeNamedOutright() {
    String table = "p,q,km,toll/a,b,5,1/b,c,2,2";
    assertThatThrownBy(() -> GraphFiles.readGraph(text("g", table)))
        .hasMessageContaining("--columns");
    for (Map<String, String> columns :
        List.of(Map.of("from", "p", "to", "q", "weight", "toll"), Map.of("weight", "4"))) {
      assertThat(GraphFiles.readGraph(text("g", table).withColumns(columns)).reading())
          .isEqualTo("3 vertices, 2 edges, weights from column 'toll', column 'km' not used");
    }
    assertThat(
            GraphFiles.readGraph(text("g", "1 2 5/2 3 4").withColumns(Map.of("weight", "none")))
                .totalWeight())
        .isEqualTo(2);
    assertThatThrownBy(
            () -> GraphFiles.readGraph(text("g", table).withColumns(Map.of("wieght", "4"))))
        .hasMessageContaining("from, to, weight");
  }

  /** Each is 3x + y − 6xy, plus a constant. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      value = {
        "m@row,col,data/0,0,3/0,1,-6/1,1,1@-2",
        "m@i,j,Q/0,0,3/0,1,-6/1,1,1@-2",
        "m@3,-6/0,1@-2",
        "m@3 -3 0/-3 1 0/0 0 0@-2",
        "m@0,1,2,3/3,-6,0,0/0,1,0,0/0,0,0,0/0,0,0,0@-2",
        "m@3/-6 1/0 0 0/0 0 0 0@-2",
        "m@(0, 0) 3/(0, 1) -6/(1, 1) 1@-2",
        "m@Q = {('x', 'x'): 3, ('x', 'y'): -6,/ ('y', 'y'): 1}@-2",
        "m@key,value/\"(0, 0)\",3/\"(0, 1)\",-6/\"(1, 1)\",1@-2",
        "m@defaultdict(<class 'int'>, {(0, 0): 3, (0, 1): -6, (1, 1): 1})@-2",
        "m@# scale: 10/# offset: 1/0 0 3/0 1 -6/1 1 1@-2",
        "m@({('x', 'x'): 3.0, ('x', 'y'): -6.0, ('y', 'y'): 1.0}, 0.5)@-1.5",
        "m@({('x', 'x'): 3.0,/  ('x', 'y'): -6.0,/  ('y', 'y'): 1.0},/ -1e-1)@-2.1",
        "m@linear = {0: 3, 1: 1}/quadratic = {(0, 1): -6}/offset = 4@2",
        "m@({'x': 3.0, 'y': 1.0}, {('x', 'y'): -6.0}, 1.0)@-1",
        "m@{'x': 3.0,/ 'y': 1.0}/{('x', 'y'): -6.0}@-2",
        "m@{(0,): 3, (1,): 1, (0, 1): -6}@-2",
        "m@BinaryQuadraticModel({'x': 3.0, 'y': 1.0}, {('y', 'x'): -6.0}, 2.0, 'BINARY')@0",
        "m@BinaryQuadraticModel({x: 3.0, y: 1.0}, {('x', 'y'): -6.0}, 2.0, 'BINARY')@0",
        "m@2/0 0 3/0 1 -6/1 1 1@-2",
        "m.sparse@2 4/1 1 3/1 2 -3/2 1 -3/2 2 1@-2",
        "m@# vartype=BINARY/0 0 3/0 1 -6/1 1 1@-2",
        "m.sparse@2 3/1 1 3/1 2 -3/2 2 1@-2",
        "m@2 3/1 1 3/1 2 -6/2 2 1@-2",
        "m@# ObjectiveOffset 10/2 3/1 1 3/1 2 -3/2 2 1@8",
        "m@c scale : 2/c offset : 0.25/p qubo 0 2 2 1/0 0 3/1 1 1/0 1 -6@-3.5",
        "m@2/2 3/1 1 3/1 2 -3/2 2 1/1 1/1 1 -9@-2",
        "m@{\"variable_labels\": [[0, 1], \"b\"], \"variable_type\": \"BINARY\", \"offset\": 1, \"info\": {\"a\": []}, \"linear_biases\": [3, 1], \"quadratic_biases\": [-6], \"quadratic_head\": [0], \"quadratic_tail\": [1]}@-1"
      })
  void aModelIsReadAsItDeclaresItself(String name, String form, double least) {
    assertThat(least(GraphFiles.readQubo(text(name, form)))).isEqualTo(least);
  }

  @Test
  void aBareTriangleCountsOnceUnlessItIsCalledSymmetric() {
    Input file = text("m", "2 3/1 1 3/1 2 -3/2 2 1");
    assertThat(GraphFiles.readQubo(file).warnings()).anyMatch(line -> line.contains("--symmetric"));
    assertThat(least(GraphFiles.readQubo(file))).isZero();
    assertThat(least(GraphFiles.readQubo(file, true))).isEqualTo(-2);
    assertThatThrownBy(() -> GraphFiles.readQubo(text("m", "1 2 1/2 1 1"), true))
        .hasMessageContaining("both sides");
  }

  @Test
  void aDeclaredTypeOrInstanceIsHeeded() {
    Input spins = text("m", "# vartype=SPIN/0 0 1/0 1 2");
    assertThatThrownBy(() -> GraphFiles.readQubo(spins)).hasMessageContaining("ising solve");
    assertThat(least(GraphFiles.readIsing(spins))).isEqualTo(-3);
    assertThat(least(GraphFiles.readQubo(text("m", "2/1 1/1 1 -1/1 1/1 1 -9").withInstance(2))))
        .isEqualTo(-9);
  }
}
