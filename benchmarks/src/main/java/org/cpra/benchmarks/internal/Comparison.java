package org.cpra.benchmarks.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cpra.core.spi.Text;
import org.cpra.snl.Simulation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs CPRA and each installed peer in turn on the same inputs, and prints a Markdown table. */
@Command(
    name = "benchmarks/run",
    mixinStandardHelpOptions = true,
    description = "Time CPRA against its peers, as whole processes.")
public final class Comparison implements Callable<Integer> {
  private static final double QUBO_SECONDS = 3;

  @Option(
      names = "--data",
      paramLabel = "FOLDER",
      description = "Holds the Gset graphs, itself or in maxcut/.")
  Path data = Path.of("data");

  @Option(
      names = "--ceres",
      paramLabel = "COMMAND",
      description = "Takes RANGES ANCHORS START THREADS, and prints JSON with an objective.")
  String ceres = "ceres_snl";

  @Option(names = "--csdp", paramLabel = "COMMAND", description = "csdp by default.")
  String csdp = "csdp";

  @Option(names = "--dsdp", paramLabel = "COMMAND", description = "DSDP's maxcut program.")
  String dsdp = "maxcut";

  @Option(names = "--runs", paramLabel = "N", description = "Runs for each median (3).")
  int runs = 3;

  @Option(
      names = "--limit",
      paramLabel = "SECONDS",
      description = "Give up on a run after this long (600).")
  double limit = 600;

  @Option(
      names = "--only",
      paramLabel = "REGEX",
      description =
          "The cases whose names contain it; by default all but the million sensors and lsqr.")
  String only = "^(?!.*(1000000|lsqr))";

  @Option(names = "--kernels", description = "Run the JMH kernels instead.")
  boolean kernels;

  @Option(
      names = "--models",
      paramLabel = "FOLDER",
      description = "Instead, race SCIP on these model files, each for --limit.")
  @Nullable Path models;

  @Option(
      names = "--scip",
      paramLabel = "COMMAND",
      description = "Takes MODEL SECONDS, and prints JSON with objective, and then optimal.")
  String scip = "scip_json";

  @Option(
      names = "--qubos",
      description = "Instead, search simulated QUBOs beside a plain annealer, for 3 s each.")
  boolean qubos;

  private final String launcher = System.getProperty("cpra.launcher", "cpra");
  private final Inputs inputs = new Inputs(Path.of(System.getProperty("cpra.work", "inputs")));

  public static void main(String[] args) {
    System.exit(new CommandLine(new Comparison()).execute(args));
  }

  @Override
  public Integer call() throws Exception {
    if (runs < 1) {
      System.err.println("--runs must be at least 1");
      return 2;
    }
    System.out.println(
        "Java "
            + Runtime.version()
            + ", "
            + Runtime.getRuntime().availableProcessors()
            + " processors\n");
    if (models != null) {
      new ModelRace(launcher, command(scip), limit).report(models);
      return 0;
    }
    if (qubos) {
      PlainAnnealer.report(QUBO_SECONDS);
      return 0;
    }
    if (kernels) {
      Kernels.report();
      return 0;
    }
    System.out.println(
        "| Case | Program | Seconds | Peak MB | Objective or bound | CPRA's time over it |\n|---|---|--:|--:|--:|--:|");
    for (Map.Entry<String, Callable<List<Program>>> entry : cases().entrySet()) {
      if (Pattern.compile(only).matcher(entry.getKey()).find()) {
        compare(entry.getKey(), entry.getValue().call());
      }
    }
    return 0;
  }

  private Map<String, Callable<List<Program>>> cases() {
    Map<String, Callable<List<Program>>> cases = new LinkedHashMap<>();
    Supplier<Path> paper = () -> inputs.network("paper", () -> Simulation.paper(3, 2500, 0.001, 1));
    cases.put(
        "ten nodes",
        () ->
            List.of(
                locate(
                    inputs.network("ten", () -> Simulation.radio(2, 6, 4, 0.8, 0.01, 1)),
                    "--method auto")));
    for (int sensors : new int[] {10_000, 100_000, 1_000_000}) {
      cases.put(
          "field " + sensors,
          () -> {
            Path field = inputs.network("field-" + sensors, () -> Inputs.field(sensors));
            return List.of(locate(field, "--method auto"), ceres(field, "truth"));
          });
    }
    for (String method : List.of("auto", "linear")) {
      cases.put(
          "paper " + method,
          () -> List.of(locate(paper.get(), "--method " + method), ceres(paper.get(), "start")));
    }
    cases.put(
        "paper lsqr",
        () ->
            List.of(
                locate(paper.get(), "--method linear"),
                locate(paper.get(), "--method linear --direction lsqr")));
    for (String graph : List.of("G1", "G14", "G43")) {
      cases.put(graph + " matrix", () -> bound(graph, "--method matrix", false));
    }
    cases.put(
        "field 2000 bound",
        () -> {
          Path field = inputs.network("field-2000", () -> Inputs.field(2000));
          return List.of(locate(field, "--bound", "bound"), locate(field, "--method auto"));
        });
    cases.put(
        "10000 leaves",
        () ->
            List.of(
                locate(
                    inputs.network("leaves-on-sensor", () -> Inputs.leaves("hub")),
                    "--method auto"),
                locate(
                        inputs.network("leaves-on-anchor", () -> Inputs.leaves("A")),
                        "--method auto")
                    .named("The same on an anchor")));
    cases.put(
        "random 2000 bound",
        () ->
            bound(
                inputs.signedGraph(2000, 20_000).toAbsolutePath().toString(),
                "--bound-only",
                false));
    for (String graph : List.of("G22", "G32")) {
      cases.put(graph + " bound", () -> bound(graph, "--bound-only", true));
    }
    return cases;
  }

  private static void row(Object... cells) {
    System.out.println(
        Arrays.stream(cells)
            .map(Object::toString)
            .collect(Collectors.joining(" | ", "| ", " |"))
            .replace("NaN", ""));
  }

  private void compare(String name, List<Program> programs)
      throws IOException, InterruptedException {
    double ours = Double.NaN;
    // Lets this JVM's own compiler and collector come to rest, so that they take no core from a
    // run.
    TimeUnit.SECONDS.sleep(2);
    if (programs.isEmpty()) {
      row(name, "", "", "", "graph missing; see --data", "");
    }
    for (Program program : programs) {
      Program.Timing timing = program.time(runs, limit);
      row(
          name,
          program.name(),
          Text.brief(timing.seconds()),
          timing.megabytes() > 0 ? timing.megabytes() : "",
          timing.answer(),
          Text.digits(ours / timing.seconds(), 2));
      ours = program.equals(programs.get(0)) ? timing.seconds() : ours;
    }
  }

  private static List<String> command(String program, Object... arguments) {
    return Stream.concat(
            Arrays.stream(program.split(" ")), Arrays.stream(arguments).map(Object::toString))
        .toList();
  }

  private Program ours(String flags, String key, Object... arguments) {
    List<String> command = new ArrayList<>(List.of(launcher));
    Arrays.stream(arguments).forEach(argument -> command.add(argument.toString()));
    command.addAll(
        command(flags, "--json", "--quiet", "--out", inputs.folder().resolve("answer.csv")));
    return new Program(
        "CPRA " + flags, command, Pattern.compile("\"" + key + "\":" + Program.NUMBER), false);
  }

  private Program locate(Path network, String flags) {
    return locate(network, flags, "objective");
  }

  private Program locate(Path network, String flags, String key) {
    return ours(
        flags,
        key,
        "snl",
        "solve",
        network.resolve("ranges.csv"),
        "--anchors",
        network.resolve("anchors.csv"));
  }

  private Program ceres(Path network, String start) {
    return new Program(
        "Ceres from " + (start.equals("truth") ? "the truth" : "random"),
        command(
            ceres,
            network.resolve("ranges.csv"),
            network.resolve("anchors.csv"),
            network.resolve(start + ".csv"),
            1),
        Pattern.compile("\"objective\": *" + Program.NUMBER),
        true);
  }

  private List<Program> bound(String name, String flags, boolean withDsdp) throws IOException {
    Path graph =
        Files.exists(data.resolve(name))
            ? data.resolve(name)
            : data.resolve("maxcut").resolve(name);
    if (!Files.exists(graph)) {
      return List.of();
    }
    return List.of(
            ours(flags, "bound", "maxcut", "solve", graph),
            new Program(
                "CSDP",
                command(csdp, inputs.semidefinite(graph)),
                Pattern.compile("Dual objective value: *" + Program.NUMBER),
                true),
            new Program(
                "DSDP",
                command(dsdp, graph),
                Pattern.compile("(?m)^\\d+ +\\S+ +-" + Program.NUMBER),
                true))
        .subList(0, withDsdp ? 3 : 2);
  }
}
