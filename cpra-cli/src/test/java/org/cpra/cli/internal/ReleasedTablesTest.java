package org.cpra.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.cpra.maxcut.BinaryModel;
import org.cpra.maxcut.Graph;
import org.cpra.maxcut.GraphFiles;
import org.cpra.maxcut.MaxCut;
import org.cpra.snl.Localization;
import org.cpra.snl.Localizer;
import org.cpra.snl.Network;
import org.cpra.snl.NetworkFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Every table that a release read rightly gives the same answer today. */
@EnabledIfSystemProperty(named = "released", matches = ".+")
class ReleasedTablesTest {
  private static final int FIRST = Integer.getInteger("first", 0);
  private static final int TABLES = Integer.getInteger("tables", 1000);

  /** It uses only what the first release has, so that each can load it. */
  public static final class Answer implements Function<List<String>, String> {
    @Override
    public String apply(List<String> files) {
      Input table = Input.of("f", files.get(1).getBytes(StandardCharsets.UTF_8));
      try {
        if (files.get(0).equals("graph")) {
          Graph graph = GraphFiles.readGraph(table);
          return new TreeSet<>(graph.vertices())
              + " "
              + graph.totalWeight()
              + " "
              + (0 + MaxCut.auto().exact().solve(graph).objective());
        }
        if (files.get(0).equals("qubo")) {
          BinaryModel model = GraphFiles.readQubo(table);
          return new TreeSet<>(model.variables())
              + " "
              + (0 + MaxCut.auto().exact().solve(model).objective());
        }
        Input anchors = Input.of("a", files.get(2).getBytes(StandardCharsets.UTF_8));
        Network network = NetworkFiles.read(table, anchors, 0).network();
        Localization found = Localizer.auto().locate(network);
        TreeMap<String, String> positions = new TreeMap<>();
        for (String id : network.sensors()) {
          positions.put(
              id,
              Arrays.toString(
                  Arrays.stream(found.position(id))
                      .mapToLong(value -> Math.round(200 * value + 0.137))
                      .toArray()));
        }
        return positions + " " + network.links();
      } catch (InputException e) {
        return "refused: " + e.getMessage();
      } catch (RuntimeException e) {
        return "crashed: " + e;
      }
    }
  }

  private static URLClassLoader loader(String release) throws IOException {
    List<URL> path = new ArrayList<>();
    try (Stream<Path> jars = Files.list(Path.of(System.getProperty("released"), release))) {
      for (Path jar : jars.filter(file -> file.toString().endsWith(".jar")).sorted().toList()) {
        path.add(jar.toUri().toURL());
      }
    }
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      if (entry.endsWith("test-classes")
          || !Path.of(entry).getFileName().toString().matches("classes|.*-0\\.1\\.0.*")) {
        path.add(Path.of(entry).toUri().toURL());
      }
    }
    return new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
  }

  /** Solvers are found through the thread's loader. */
  @SuppressWarnings("unchecked")
  private static String answer(ClassLoader release, Tables.Files files)
      throws ReflectiveOperationException {
    ClassLoader own = Thread.currentThread().getContextClassLoader();
    Thread.currentThread().setContextClassLoader(release);
    try {
      return ((Function<List<String>, String>)
              release.loadClass(Answer.class.getName()).getConstructor().newInstance())
          .apply(List.of(files.kind(), files.table(), files.anchors()));
    } finally {
      Thread.currentThread().setContextClassLoader(own);
    }
  }

  @Test
  void whatAReleaseReadRightlyReadsTheSame() throws Exception {
    List<String> broken = new ArrayList<>();
    int compared = 0;
    try (URLClassLoader first = loader("da48a8e");
        URLClassLoader second = loader("8abdbe4")) {
      assertThat(first.getResource("org/cpra/io/text/Table.class")).isNull();
      for (int seed = FIRST; seed < FIRST + TABLES; seed++) {
        Tables.Pair pair = new Tables(seed).next();
        String right = answer(first, pair.plain());
        boolean wasRight =
            !right.startsWith("refused")
                && (answer(first, pair.odd()).equals(right)
                    || answer(second, pair.odd()).equals(right));
        compared += wasRight ? 1 : 0;
        String today = answer(getClass().getClassLoader(), pair.odd());
        if (wasRight ? !today.equals(right) : today.startsWith("crashed")) {
          broken.add(
              "\nseed "
                  + seed
                  + ", "
                  + pair.odd().kind()
                  + ":\n"
                  + pair.odd().table()
                  + pair.odd().anchors()
                  + today
                  + "\nnot "
                  + right);
        }
      }
    }
    assertThat(broken).isEmpty();
    assertThat(compared).isGreaterThan(TABLES / 2);
  }
}
