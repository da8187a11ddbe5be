package org.cpra.cli.internal.model;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cpra.cli.internal.Main;
import org.cpra.cli.internal.report.Sentences;
import org.cpra.cli.internal.shell.Action;
import org.cpra.cli.internal.shell.Console;
import org.cpra.cli.internal.shell.Failure;
import org.cpra.cli.internal.shell.UsageException;
import org.cpra.cli.internal.shell.Values;
import org.cpra.cli.internal.solve.Presenter;
import org.cpra.core.Solver;
import org.cpra.core.Status;
import org.cpra.core.Termination;
import org.cpra.global.GlobalSolver;
import org.cpra.io.text.Csv;
import org.cpra.io.text.Outputs;
import org.cpra.model.Model;
import org.cpra.model.Solution;

/**
 * {@code STUB -AMPL}: the protocol by which AMPL, Pyomo and JuMP call a solver (Gay, Hooking Your
 * Solver to AMPL, 1997). It is {@code solve}, with the answer in STUB.sol.
 */
public final class AmplSolve {
  public static final String FLAG = "-AMPL";

  // The protocol's codes. Modelling tools report 0 to 199 as optimal, so a point without a proof
  // gets none of those.
  private static final int SOLVED = 0;
  private static final int INFEASIBLE = 200;
  private static final int UNBOUNDED = 300;
  private static final int LIMIT = 400;
  private static final int UNPROVED = 410;
  private static final int LIMIT_WITHOUT_POINT = 470;
  private static final int FAILED = 500;

  private static final Pattern SETTING =
      Pattern.compile("\\s*([\\w-]+)(?:\\s*=\\s*|\\s+)(?:\"([^\"]*)\"|'([^']*)'|(\\S+))\\s*");
  private static final List<String> OPTIONS =
      List.of(
          "time-limit",
          "tolerance",
          "max-iterations",
          "threads",
          "seed",
          "method",
          "backend",
          "proof",
          "report",
          "trace");
  private static final Map<String, String> ALIASES =
      Map.of(
          "timelimit",
          "time-limit",
          "timelim",
          "time-limit",
          "mipgap",
          "tolerance",
          "nodelimit",
          "max-iterations",
          "maxiter",
          "max-iterations");

  private AmplSolve() {}

  /** The environment's options come first, so that the arguments overrule them. */
  public static int run(Console console, List<String> arguments, String environment)
      throws IOException {
    List<String> rest = new ArrayList<>(arguments);
    rest.removeAll(List.of(FLAG, Failure.DEBUG));
    if (rest.isEmpty()) {
      throw new UsageException(FLAG + " needs an NL file before it");
    }
    String stub = rest.remove(0).replaceFirst("\\.nl$", "");
    Map<String, String> settings = new LinkedHashMap<>();
    parse(environment, settings);
    parse(
        rest.stream()
            .map(
                word ->
                    word.matches("[\\w-]+=[^\"]*\\s[^\"]*")
                        ? word.replaceFirst("=", "=\"") + "\""
                        : word)
            .collect(Collectors.joining(" ")),
        settings);
    ModelSolve solve = new ModelSolve();
    Values.parser(solve).parseArgs(flags(settings, stub + ".nl"));
    Path answer = Path.of(stub + ".sol");
    solve.flags.checkOutputs(solve.file);
    Outputs.check(List.of(answer), List.of(solve.file));
    Solver solver = solve.flags.solver().orElseGet(GlobalSolver::new);
    // An earlier answer must not outlive a model that is now refused.
    Files.deleteIfExists(answer);
    Model model = Model.read(solve.flags.input(solve.file));
    Presenter presenter = new Presenter(solve.flags, console);
    Solution solution = model.solve(solver, solve.flags.options(console, presenter));
    Outputs.write(answer, out -> write(model, solution, out));
    solve.present(model, solver, solution, presenter, false);
    return Action.ANSWER;
  }

  private static void parse(String text, Map<String, String> settings) {
    Matcher setting = SETTING.matcher(text);
    for (int at = 0; !text.substring(at).isBlank(); at = setting.end()) {
      if (!setting.region(at, text.length()).lookingAt()) {
        throw new UsageException("expected name=value, not '" + text.substring(at).strip() + "'");
      }
      String name = setting.group(1).toLowerCase(Locale.ROOT).replace('_', '-');
      settings.put(
          ALIASES.getOrDefault(name, name),
          Stream.of(setting.group(2), setting.group(3), setting.group(4))
              .filter(Objects::nonNull)
              .findFirst()
              .orElseThrow());
    }
  }

  private static String[] flags(Map<String, String> settings, String file) {
    List<String> flags = new ArrayList<>();
    settings.putIfAbsent("method", "global");
    Solver solver =
        UsageException.guard(
            () ->
                settings.get("method").equals("auto")
                    ? new GlobalSolver()
                    : Solver.named(settings.get("method")));
    settings.put("method", solver.name());
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      String name = setting.getKey();
      if (OPTIONS.contains(name)) {
        flags.add("--" + setting);
      } else if (solver.parameters().containsKey(name)) {
        flags.add("--set=" + setting);
      } else if (name.equals("outlev")) {
        flags.addAll(setting.getValue().equals("0") ? List.of("--quiet") : List.of());
      } else if (!name.equals("solver") && !name.equals("wantsol")) {
        String known = String.join(", ", OPTIONS).replace('-', '_') + ", outlev";
        String own = ", and the method's parameters " + solver.parameters().keySet();
        throw new UsageException("unknown option '" + name + "'; known: " + known + own);
      }
    }
    return Stream.concat(flags.stream(), Stream.of("--", file)).toArray(String[]::new);
  }

  private static void write(Model model, Solution solution, Writer out) throws IOException {
    Collection<Double> values = solution.values().values();
    double[] duals =
        model.constraints() == 0 ? new double[0] : solution.duals().orElse(new double[0]);
    // JuMP tells a point at a time limit from any other limit only by these words.
    boolean isTimed =
        solution.termination().reason() == Termination.Reason.TIME_LIMIT && code(solution) == LIMIT;
    out.write("CPRA " + Main.version() + (isTimed ? ": time limit, feasible solution. " : ": "));
    out.write(Sentences.model(solution) + "\n\nOptions\n3\n1\n1\n0\n");
    out.write(model.constraints() + "\n" + duals.length + "\n");
    out.write(model.variables().size() + "\n" + values.size() + "\n");
    for (double dual : duals) {
      out.write(Csv.number(dual + 0) + "\n");
    }
    for (double value : values) {
      out.write(Csv.number(value) + "\n");
    }
    out.write("objno 0 " + code(solution) + "\n");
  }

  private static int code(Solution solution) {
    if (Sentences.hasVerdict(solution)) {
      return solution.termination().reason() == Termination.Reason.INFEASIBLE
          ? INFEASIBLE
          : UNBOUNDED;
    }
    if (solution.status() == Status.LIMIT_REACHED) {
      return solution.hasPoint() ? LIMIT : LIMIT_WITHOUT_POINT;
    }
    return solution.isOptimal() ? SOLVED : solution.hasPoint() ? UNPROVED : FAILED;
  }
}
