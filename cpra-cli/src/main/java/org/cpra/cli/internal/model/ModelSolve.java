package org.cpra.cli.internal.model;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cpra.cli.internal.report.ModelReport;
import org.cpra.cli.internal.report.Sentences;
import org.cpra.cli.internal.shell.Action;
import org.cpra.cli.internal.shell.Console;
import org.cpra.cli.internal.shell.UsageException;
import org.cpra.cli.internal.solve.CheckpointFlags;
import org.cpra.cli.internal.solve.Presenter;
import org.cpra.cli.internal.solve.SolveFlags;
import org.cpra.core.Result;
import org.cpra.core.Solver;
import org.cpra.core.SolverOptions;
import org.cpra.core.Start;
import org.cpra.core.spi.Text;
import org.cpra.global.Checkpoint;
import org.cpra.global.GlobalSolver;
import org.cpra.io.text.Csv;
import org.cpra.model.Model;
import org.cpra.model.Solution;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code solve}. */
@Command(
    description = "Find the global optimum of a model, and prove it.",
    footer = {"model.lp --time-limit 5m --out solution.csv", "model.nl --proof model.proof"})
public final class ModelSolve implements Action {

  @Parameters(
      paramLabel = "MODEL",
      description = "An LP, MPS, NL or QPLIB file, gzipped or not; or - for standard input.")
  Path file = Path.of("-");

  @Option(
      names = "--start",
      paramLabel = "F",
      description = "Begin at the values in a file of variable,value rows, whole or in part.")
  @Nullable Path start;

  @Option(
      names = "--duals",
      paramLabel = "F",
      description =
          "Write the objective's rate of change with each constraint's limit, whole variables held.")
  @Nullable Path duals;

  @Mixin CheckpointFlags kept = new CheckpointFlags();

  @Mixin SolveFlags flags = new SolveFlags();

  @Override
  public int run(Console console) throws IOException {
    flags.addOutput(duals);
    flags.checkOutputs(file, start);
    Optional<Checkpoint> checkpoint = kept.checkpoint();
    Solver solver = flags.solver().orElseGet(GlobalSolver::new);
    if (checkpoint.isPresent()) {
      if (!(solver instanceof GlobalSolver search)) {
        throw new UsageException("--checkpoint needs the method global");
      }
      solver = search.withCheckpoint(checkpoint.get());
    }
    Presenter presenter = new Presenter(flags, checkpoint, console);
    Model model = flags.files.model(file);

    Optional<Start> given =
        Optional.ofNullable(start)
            .map(path -> StartFile.read(flags.files.plain(path), model, console::warn));
    SolverOptions options = flags.options(console, presenter);
    Solution solution = model.solve(solver, given.map(options::withStart).orElse(options));
    if (duals != null) {
      writeDuals(duals, model, solution, presenter);
    }
    return present(model, solver, solution, presenter, true);
  }

  private static void writeDuals(Path target, Model model, Solution solution, Presenter presenter)
      throws IOException {
    Optional<double[]> rates = solution.duals();
    if (rates.isEmpty()) {
      presenter.warn(
          (solution.hasPoint() ? "the point has no Lagrange multipliers" : "there is no point")
              + ", so no duals were written");
      return;
    }
    List<String> names = model.constraintNames();
    presenter.write(
        target,
        out -> {
          out.write("constraint,dual\n");
          for (int k = 0; k < names.size(); k++) {
            out.write(Csv.text(names.get(k)) + "," + Csv.number(rates.get()[k] + 0) + "\n");
          }
        });
  }

  int present(
      Model model, Solver solver, Solution outcome, Presenter presenter, boolean printValues)
      throws IOException {
    Result result = outcome.result();
    List<Map.Entry<String, Double>> values = List.copyOf(outcome.values().entrySet());
    boolean certified =
        result
            .certificate()
            .filter(proof -> proof.bound() >= result.bound().orElseThrow())
            .isPresent();
    return presenter.present(
        new Presenter.Showing(
            outcome,
            out -> writeValues(values, out),
            printValues,
            out -> writeCertificate(result, out),
            history ->
                ModelReport.html(
                    flags.input(file).name(),
                    Sentences.model(outcome),
                    model,
                    outcome,
                    values,
                    history),
            () -> keys(outcome, solver),
            () ->
                Text.count(model.variables().size(), "variable")
                    + " and "
                    + Text.count(model.constraints(), "constraint")
                    + (model.maximizes() ? ", maximized. " : ", minimized. ")
                    + Sentences.model(outcome),
            solver.capabilities().contains(Solver.Capability.GLOBAL)
                ? "Finite bounds on all variables help the search most."
                : "Without --method, a global search closes the gap."),
        outcome.hasPoint() || Sentences.hasVerdict(outcome),
        outcome.hasPoint(),
        certified);
  }

  private static void writeValues(List<Map.Entry<String, Double>> values, Writer out)
      throws IOException {
    out.write("variable,value\n");
    for (Map.Entry<String, Double> entry : values) {
      out.write(Csv.text(entry.getKey()) + "," + Csv.number(entry.getValue()) + "\n");
    }
  }

  private static void writeCertificate(Result result, Writer out) throws IOException {
    out.write("measure,multiplier\n");
    double[] sigma = result.certificate().orElseThrow().sigma();
    for (int k = 0; k < sigma.length; k++) {
      out.write(k + "," + Csv.number(sigma[k]) + "\n");
    }
  }

  private static Map<String, Object> keys(Solution outcome, Solver solver) {
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put("status", Sentences.status(outcome));
    keys.put("violation", outcome.violation());
    keys.put(
        "nodes",
        solver.capabilities().contains(Solver.Capability.GLOBAL) ? outcome.iterations() : 0);
    keys.put("solution", outcome.values());
    return keys;
  }
}
