package org.cpra.cli.internal;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.cpra.cli.internal.cut.MaxCutSolve;
import org.cpra.cli.internal.cut.QuboSolve;
import org.cpra.cli.internal.model.AmplSolve;
import org.cpra.cli.internal.model.Export;
import org.cpra.cli.internal.model.ModelSolve;
import org.cpra.cli.internal.model.Verify;
import org.cpra.cli.internal.network.SnlGenerate;
import org.cpra.cli.internal.network.SnlSolve;
import org.cpra.cli.internal.shell.Action;
import org.cpra.cli.internal.shell.Console;
import org.cpra.cli.internal.shell.Failure;
import org.cpra.cli.internal.shell.Help;
import org.cpra.cli.internal.shell.ListFound;
import org.cpra.cli.internal.shell.Values;
import org.cpra.cli.internal.study.ExperimentMerge;
import org.cpra.cli.internal.study.ExperimentPaper;
import org.cpra.cli.internal.study.ExperimentRun;
import org.cpra.core.Solver;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/**
 * The command line: finds the command, runs it, and turns failures into messages and exit statuses.
 */
public final class Main {

  // After Ctrl-C, a last factorization may still have to end.
  private static final int PATIENCE_SECONDS = 60;

  private static final String USAGE =
      """
    Usage: cpra COMMAND [OPTIONS]

      solve MODEL                Find and prove the optimum of an LP, MPS, NL or QPLIB file
      verify INPUT PROOF         Check what --proof wrote, without any solver
      export MODEL               Write its canonical form, or its relaxation as SDPA
      STUB.nl -AMPL              Solve for Pyomo, JuMP or AMPL
      snl solve RANGES           Locate sensors from measured ranges
      snl generate               Write a simulated network
      maxcut solve GRAPH         Find a heavy cut, and prove a bound
      qubo solve MODEL           Minimize a quadratic function of bits
      ising solve MODEL          Minimize a quadratic function of spins
      experiment paper           Reproduce the paper's four tables
      experiment run SPEC        Run or resume a study
      experiment merge FOLDER    Join a study's shards, and summarize them
      list                       Show the problems, solvers and back ends found
      pipe                       Run commands for another program, in one warm process

    Add --help to a command for its options; --version prints the version.
    Exit status: 0 an answer, 2 bad input or usage, 3 no answer.
    """;

  private Main() {}

  public static void main(String[] args) {
    // Picocli would otherwise load Groovy, SQL and date support on every start.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    Console console = new Console(writer(FileDescriptor.out), writer(FileDescriptor.err));
    CompletableFuture<Integer> status = new CompletableFuture<>();
    // On Ctrl-C a solver is asked to stop, and the process ends once its answer is written.
    Runnable onExit =
        () -> {
          if (!status.isDone() && console.interrupt()) {
            status.completeOnTimeout(Action.NO_ANSWER, PATIENCE_SECONDS, TimeUnit.SECONDS);
            Runtime.getRuntime().halt(status.join());
          }
        };
    Runtime.getRuntime().addShutdownHook(new Thread(onExit));
    status.complete(run(console, args));
    System.exit(status.join());
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(
        new BufferedWriter(
            new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8), 1 << 16));
  }

  /** Runs one command line, and returns its exit status. */
  public static int run(Console console, String... args) {
    try {
      int status = dispatch(console, args);
      return console.out.checkError()
          ? fail(console, Action.NO_ANSWER, "standard output cannot be written")
          : status;
    } catch (IOException | RuntimeException | Error e) {
      Failure failure = Failure.of(e, Arrays.asList(args).contains(Failure.DEBUG));
      return fail(console, failure.status(), failure.message());
    } finally {
      console.end();
      console.out.flush();
      console.err.flush();
    }
  }

  private static int fail(Console console, int status, String message) {
    console.tell("cpra: " + message);
    return status;
  }

  // Only the command that is asked for gets built: picocli's reflection is most of a small run.
  private static int dispatch(Console console, String[] args) throws IOException {
    if (Arrays.asList(args).contains(AmplSolve.FLAG)) {
      return AmplSolve.run(
          console, List.of(args), System.getenv().getOrDefault("cpra_options", ""));
    }
    if (Arrays.equals(args, new String[] {Pipe.NAME})) {
      // A plug-in that prints must not break the protocol.
      System.setOut(System.err);
      return new Pipe(console)
          .serve(new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)));
    }
    int words =
        Math.min(
            args.length, args.length > 0 && args[0].matches("list|solve|verify|export") ? 1 : 2);
    String name = String.join(" ", Arrays.copyOf(args, words));
    Action action =
        switch (name) {
          case "solve" -> new ModelSolve();
          case "verify" -> new Verify();
          case "export" -> new Export();
          case "snl solve" -> new SnlSolve();
          case "snl generate" -> new SnlGenerate();
          case "maxcut solve" -> new MaxCutSolve();
          case "qubo solve" -> new QuboSolve(false);
          case "ising solve" -> new QuboSolve(true);
          case "experiment paper" -> new ExperimentPaper();
          case "experiment run" -> new ExperimentRun();
          case "experiment merge" -> new ExperimentMerge();
          case "list" -> new ListFound();
          default -> null;
        };
    if (action == null) {
      return explain(console, name);
    }
    CommandLine parser = Values.parser(action).setCommandName("cpra " + name);
    CommandSpec spec = parser.getCommandSpec();
    spec.addOption(
        CommandLine.Model.OptionSpec.builder(Failure.DEBUG)
            .description("Print the stack trace of an error.")
            .build());
    spec.addOption(
        CommandLine.Model.OptionSpec.builder("-h", "--help")
            .usageHelp(true)
            .description("Show this help.")
            .build());

    if (parser.parseArgs(Arrays.copyOfRange(args, words, args.length)).isUsageHelpRequested()) {
      console.out.print(Help.of(spec));
      return Action.ANSWER;
    }
    return action.run(console);
  }

  private static int explain(Console console, String words) {
    if (words.matches("--version|-[vV]")) {
      console.out.print("cpra " + version() + "\n");
      return Action.ANSWER;
    }
    if (words.matches("(\\S+ )?(--help|-h|help)")) {
      console.out.print(USAGE);
      return Action.ANSWER;
    }
    String meant = "; did you mean 'cpra " + words.replaceFirst("^\\w+", "$0 solve") + "'?";
    String hint = words.matches("(snl|maxcut|qubo|ising)( .*)?") ? meant : "";
    String fault = words.isEmpty() ? "a command is needed" : "unknown command '" + words + "'";
    return fail(console, Action.BAD_INPUT, fault + hint + "\n\n" + USAGE.stripTrailing());
  }

  public static String version() {
    return Objects.requireNonNullElse(
        Solver.class.getPackage().getImplementationVersion(), "development");
  }
}
