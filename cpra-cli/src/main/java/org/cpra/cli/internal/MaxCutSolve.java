package org.cpra.cli.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.cpra.cli.internal.report.CutReport;
import org.cpra.cli.internal.report.Sentences;
import org.cpra.maxcut.Cut;
import org.cpra.maxcut.Graph;
import org.cpra.maxcut.GraphFiles;
import org.cpra.maxcut.MaxCut;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code maxcut solve}. */
@Command(description = "Find a heavy cut, and prove a bound on all cuts.")
final class MaxCutSolve implements Action {
  @Parameters(
      paramLabel = "GRAPH",
      description = "An edge list, DIMACS or Matrix Market file; or - for standard input.")
  Path file = Path.of("-");

  @Mixin CutFlags cutFlags = new CutFlags();

  @Mixin SolveFlags flags = new SolveFlags();

  @Override
  public int run(Console console) throws IOException {
    flags.checkOutputs(file);
    MaxCut settings = cutFlags.settings(flags);
    Graph graph = GraphFiles.readGraph(flags.input(file));
    Presenter presenter = new Presenter(flags, console);
    Cut cut = settings.solve(graph, flags.options(console, presenter));
    return presenter.present(
        new Presenter.Showing(
            cut,
            CutFlags.table("vertex,side", cut.sides()),
            !cutFlags.boundOnly,
            CutFlags.table("vertex,multiplier", cut.multipliers()),
            history -> CutReport.html(flags.input(file).name(), "cut", cut, history),
            () -> Map.of("cut", cut.objective()),
            () -> Sentences.value("cut", cut, 11)));
  }
}
