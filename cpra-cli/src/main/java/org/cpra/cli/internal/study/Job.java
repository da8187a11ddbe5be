package org.cpra.cli.internal.study;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.cpra.cli.internal.shell.Values;
import org.cpra.core.ProblemFamily;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;

/**
 * One run of a study.
 *
 * @param instance the problem's parameters that the spec sets
 * @param settings the solver's parameters and the limits that the spec sets
 * @param base the folder against which a {@code file} parameter is resolved
 */
public record Job(
    ProblemFamily family,
    Map<String, String> instance,
    Method solver,
    Map<String, String> settings,
    String backend,
    long seed,
    Path base) {
  /** The settings that belong to every solver. */
  static final List<String> LIMITS =
      List.of("time-limit", "max-iterations", "tolerance", "threads", "descent");

  /** What is run, by the columns of its row. */
  Map<String, String> cells() {
    return Map.of(
        "problem",
        family.name(),
        "instance",
        describe(instance),
        "solver",
        solver.name(),
        "settings",
        describe(settings),
        "backend_asked",
        backend,
        "seed",
        Long.toString(seed));
  }

  /** A name that depends on what is run and nothing else, so that it survives edits of the spec. */
  String id() {
    return new RunRow(cells()).id();
  }

  Optional<Path> file() {
    return Optional.ofNullable(instance.get("file"))
        .map(base::resolve)
        .filter(Files::isRegularFile);
  }

  static String describe(Map<String, String> values) {
    return new TreeMap<>(values)
        .entrySet().stream().map(Object::toString).collect(Collectors.joining(" "));
  }

  /** All of the problem's, with a file's full path. */
  Map<String, String> parameters() {
    Map<String, String> all = new HashMap<>(family.parameters());
    all.putAll(instance);
    if (instance.containsKey("file")) {
      all.put("file", base.resolve(instance.get("file")).toString());
    }
    return all;
  }

  Solver configured() {
    Solver configured = solver.solver();
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      configured =
          LIMITS.contains(setting.getKey())
              ? configured
              : configured.with(setting.getKey(), setting.getValue());
    }
    return configured;
  }

  /** One thread unless the spec says otherwise, so that runs side by side compare fairly. */
  SolverOptions options() {
    SolverOptions options =
        SolverOptions.defaults().withBackend(backend).withSeed(seed).withThreads(1);
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      options = limit(options, setting.getKey(), setting.getValue());
    }
    return family.withDefaults(options);
  }

  static SolverOptions limit(SolverOptions options, String key, String value) {
    return switch (key) {
      case "time-limit" ->
          options.withTimeLimit(
              Duration.ofMillis(
                  (long) (1000 * Math.min(Integer.MAX_VALUE, Values.seconds(value)))));
      case "max-iterations" -> options.withIterationLimit(Integer.parseInt(value));
      case "tolerance" -> options.withGapTolerance(Values.number(value));
      case "descent" ->
          switch (value) {
            case "on" -> options.withDescent(true);
            case "off" -> options.withDescent(false);
            default ->
                throw new IllegalArgumentException("descent is on or off, not '" + value + "'");
          };
      case "threads" -> options.withThreads(Integer.parseInt(value));
      default -> options;
    };
  }
}
