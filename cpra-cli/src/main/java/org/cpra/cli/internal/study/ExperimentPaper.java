package org.cpra.cli.internal.study;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.cpra.cli.internal.shell.Action;
import org.cpra.cli.internal.shell.Console;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code experiment paper}. */
@Command(
    description = "Reproduce the paper's four tables, beside the published figures.",
    footer = "--sensors 500,1000 --seeds 1..2")
public final class ExperimentPaper implements Action {
  @Option(
      names = "--sensors",
      paramLabel = "LIST",
      description = "Only these sizes, such as 500,1000.")
  @Nullable String sensors;

  @Option(names = "--seeds", paramLabel = "LIST", description = "Other seeds than 1..5.")
  @Nullable String seeds;

  @Option(names = "--backend", paramLabel = "NAME", description = "auto by default.")
  @Nullable String backend;

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "Keep the rows and summaries here, and resume from them.")
  @Nullable Path out;

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description = "Runs at a time; all processors by default.")
  int jobs = Runtime.getRuntime().availableProcessors();

  @Option(names = "--quiet", description = "Print no progress.")
  boolean quiet;

  @Override
  public int run(Console console) throws IOException {
    List<Job> all =
        Study.paper()
            .with("snl.sensors", sensors)
            .with("seed", seeds)
            .with("backend", backend)
            .jobs();
    Consumer<String> progress = quiet ? message -> {} : console::tell;
    List<RunRow> rows = new ArrayList<>();
    if (out == null) {
      Runner.run(all, jobs, rows::add, progress, console::warn);
    } else {
      ResultStore store = new ResultStore(out, console::warn);
      Runner.run(all, 1, 1, store, jobs, progress);
      rows.addAll(store.rows());
      Summaries.write(rows, Optional.empty(), out, console::warn, totals -> {});
    }
    console.out.print(PaperTables.format(rows));
    return ANSWER;
  }
}
