package org.cpra.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.cpra.cli.internal.study.Study;
import org.cpra.io.Input;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles the manual's code as an outside project would, and runs it. */
class DocsTest {
  private static final Pattern EXAMPLE =
      Pattern.compile(
          "```java\n(.*?public (?:final )?class (\\w+).*?)```\n(?:\n```text\n(.*?)```)?",
          Pattern.DOTALL);

  @TempDir Path folder;

  private static String manual() throws IOException {
    StringBuilder manual = new StringBuilder();
    try (Stream<Path> pages = Files.list(Path.of("../docs"))) {
      for (Path page : pages.filter(path -> path.toString().endsWith(".md")).toList()) {
        manual.append(Files.readString(page));
      }
    }
    return manual.toString();
  }

  @Test
  void everyExampleCompilesAndDoesWhatItsPageSays() throws Exception {
    List<java.util.regex.MatchResult> examples = EXAMPLE.matcher(manual()).results().toList();
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-encoding", "UTF-8", "-proc:none", "-cp", System.getProperty("java.class.path")));
    for (var example : examples) {
      arguments.add(
          Files.writeString(folder.resolve(example.group(2) + ".java"), example.group(1))
              .toString());
    }
    assertThat(examples).hasSize(11);
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .isZero();
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Files.writeString(services.resolve("org.cpra.linalg.Backend"), "LoopsBackend");
    Files.writeString(services.resolve("org.cpra.core.ProblemFamily"), "NearestOnSphere");
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, before)) {
      Thread.currentThread().setContextClassLoader(loader);
      for (var example : examples) {
        if (example.group(3) != null) {
          assertThat(output(loader.loadClass(example.group(2))))
              .isEqualToNormalizingNewlines(example.group(3));
        }
      }
      runSuite(loader.loadClass("LoopsBackendTest"));
      runSuite(loader.loadClass("DualAscentTest"));
      Files.writeString(services.resolve("org.cpra.core.Solver"), "DualAscent");
      assertThat(study("problem = double-well\nsolver = dual-ascent\n"))
          .contains("| double-well | dual-ascent | 1 | 1 | 1 |");
      assertThat(study("problem = sphere\nsolver = matrix\nbackend = loops\n"))
          .contains("| sphere | matrix loops | 1 | 1 | 1 |");
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  @Test
  void theSampleSpecsRun() throws IOException {
    Matcher spec = Pattern.compile("```study\n(.*?)```", Pattern.DOTALL).matcher(manual());
    assertThat(spec.find()).isTrue();
    assertThat(study(spec.group(1)).lines().skip(2))
        .hasSize(9)
        .allMatch(line -> line.contains("| 2 | 2 |"));
    assertThat(Study.read(Input.of(Path.of("../samples/solvers.study")), folder).jobs())
        .hasSize(18);
  }

  @Test
  void theManualShowsTheExampleSolverAsItIs() throws IOException {
    String source =
        Files.readString(
            Path.of("../examples/src/main/java/org/cpra/examples/internal/DualAscent.java"));
    assertThat(manual()).contains(source.substring(source.indexOf("/**")));
  }

  private static void runSuite(Class<?> type) throws ReflectiveOperationException {
    Object suite = type.getConstructor().newInstance();
    for (Method test : type.getMethods()) {
      if (test.isAnnotationPresent(Test.class)) {
        test.invoke(suite);
      }
    }
  }

  private String study(String spec) throws IOException {
    return Invocation.of(
            "experiment",
            "run",
            Files.writeString(folder.resolve("s.study"), spec),
            "--out",
            folder.resolve("out"))
        .out();
  }

  private static String output(Class<?> example) throws ReflectiveOperationException {
    ByteArrayOutputStream captured = new ByteArrayOutputStream();
    PrintStream out = System.out;
    Locale locale = Locale.getDefault();
    try {
      System.setOut(new PrintStream(captured, true, StandardCharsets.UTF_8));
      Locale.setDefault(Locale.ROOT);
      example.getMethod("main", String[].class).invoke(null, (Object) new String[0]);
    } finally {
      System.setOut(out);
      Locale.setDefault(locale);
    }
    return captured.toString(StandardCharsets.UTF_8);
  }

  @Test
  void theFormatsOwnProofHolds() throws IOException {
    Matcher proof = Pattern.compile("```proof\n(.*?)```", Pattern.DOTALL).matcher(manual());
    assertThat(proof.find()).isTrue();
    Path model =
        Files.writeString(
            folder.resolve("m.lp"),
            "max\n [2 x*y]/2\nst\n x + y = 1\nbounds\n x free\n y free\nend\n");
    assertThat(
            Invocation.of("verify", model, Files.writeString(folder.resolve("p"), proof.group(1)))
                .out())
        .contains("above 0.25.");
  }
}
