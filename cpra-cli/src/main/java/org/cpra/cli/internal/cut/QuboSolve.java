package org.cpra.cli.internal.cut;

import java.io.IOException;
import java.nio.file.Path;
import org.cpra.cli.internal.report.CutReport;
import org.cpra.cli.internal.shell.Action;
import org.cpra.cli.internal.shell.Console;
import org.cpra.cli.internal.shell.UsageException;
import org.cpra.cli.internal.solve.Presenter;
import org.cpra.cli.internal.solve.SolveFlags;
import org.cpra.maxcut.Assignment;
import org.cpra.maxcut.BinaryModel;
import org.cpra.maxcut.MaxCut;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code qubo solve} and {@code ising solve}. */
@Command(
    description = {
      "Minimize x'Qx over bits (qubo), or sum h_i s_i + sum J_ij s_i s_j over spins (ising).",
      "Each listed entry counts once, unless the file or --symmetric says that it lists one triangle. For spins the diagonal is h."
    },
    footer = {
      "model.txt --time-limit 10 --out values.csv",
      "triangle.txt --symmetric --maximize --exact"
    })
public final class QuboSolve implements Action {
  @Parameters(
      paramLabel = "MODEL",
      description =
          "Rows of i, j, value; a matrix; a file of qbsolv, dimod, Matrix Market or OR-Library; or - for standard input.")
  Path file = Path.of("-");

  @Option(names = "--maximize", description = "Maximize instead.")
  boolean maximize;

  @Mixin ModelFlags source = new ModelFlags();

  @Mixin CutFlags cutFlags = new CutFlags();

  @Mixin SolveFlags flags = new SolveFlags();

  private final boolean ising;

  public QuboSolve(boolean ising) {
    this.ising = ising;
  }

  @Override
  public int run(Console console) throws IOException {
    if (flags.certificate != null) {
      throw new UsageException("--certificate is written for graphs and networks, not for models");
    }
    cutFlags.checkOutputs(flags, file);
    MaxCut settings = cutFlags.settings(flags);
    Presenter presenter = new Presenter(flags, cutFlags.kept.checkpoint(), console);
    BinaryModel model = flags.files.entries(file, input -> source.read(input, ising));

    Assignment best =
        settings.solve(maximize ? model.maximized() : model, flags.options(console, presenter));
    String noun = maximize ? "greatest value found" : "least value found";
    return presenter.present(
        new Presenter.Showing(
            best,
            CutFlags.answer("variable", "value", best.samples()),
            !cutFlags.boundOnly,
            out -> {},
            history -> CutReport.html(flags.input(file).name(), noun, best, history),
            () -> cutFlags.keys(model.reading(), best.samples()),
            () -> cutFlags.summary(model.reading(), noun, best, best.samples()),
            cutFlags.advice()));
  }
}
