package org.cpra.cli.internal.cut;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.cpra.cli.internal.report.CutReport;
import org.cpra.cli.internal.shell.Action;
import org.cpra.cli.internal.shell.Console;
import org.cpra.cli.internal.solve.Presenter;
import org.cpra.cli.internal.solve.SolveFlags;
import org.cpra.core.spi.Text;
import org.cpra.maxcut.Cut;
import org.cpra.maxcut.Graph;
import org.cpra.maxcut.GraphFiles;
import org.cpra.maxcut.MaxCut;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code maxcut solve}. */
@Command(
    description = "Find a heavy cut, and prove a bound on all cuts.",
    footer = {
      "graph.txt --time-limit 10 --out sides.csv",
      "roads.csv --columns from=a,to=b,weight=cost --exact --proof roads.proof"
    })
public final class MaxCutSolve implements Action {
  private static final double ROUNDING = 1e-6;

  @Parameters(
      paramLabel = "GRAPH",
      description =
          "An edge list, a matrix, a DIMACS or Matrix Market file; or - for standard input.")
  Path file = Path.of("-");

  @Mixin CutFlags cutFlags = new CutFlags();

  @Mixin SolveFlags flags = new SolveFlags();

  @Override
  public int run(Console console) throws IOException {
    cutFlags.checkOutputs(flags, file);
    MaxCut settings = cutFlags.settings(flags);
    Presenter presenter = new Presenter(flags, cutFlags.kept.checkpoint(), console);
    Graph graph = flags.files.entries(file, GraphFiles::readGraph);

    Cut cut = settings.solve(graph, flags.options(console, presenter));
    double certified =
        flags.certificate == null
            ? 0
            : cut.multipliers().values().stream().mapToDouble(y -> y).sum();
    if (!cutFlags.exact && certified > (1 + ROUNDING) * cut.bound().orElse(0)) {
      console.warn(
          "the certificate proves only "
              + Text.digits(certified, 11)
              + "; --proof covers the rest, and --method matrix gives the relaxation's");
    }
    return presenter.present(
        new Presenter.Showing(
            cut,
            CutFlags.answer("vertex", "side", cut.samples()),
            !cutFlags.boundOnly,
            CutFlags.table("vertex,multiplier", cut.multipliers()),
            history -> CutReport.html(flags.input(file).name(), "cut", cut, history),
            () -> {
              Map<String, Object> keys = cutFlags.keys(graph.reading(), cut.samples());
              keys.put("cut", cut.objective());
              return keys;
            },
            () -> cutFlags.summary(graph.reading(), "cut", cut, cut.samples()),
            cutFlags.advice()));
  }
}
