package org.cpra.cli.internal.study;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.cpra.cli.internal.shell.Action;
import org.cpra.cli.internal.shell.Console;
import org.cpra.cli.internal.shell.Shard;
import org.cpra.cli.internal.solve.Content;
import org.cpra.io.Input;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code experiment run}. */
@Command(
    description = "Run a study, or resume it where it stopped.",
    footer = {"my.study --jobs 2", "my.study --out results --shard 3/20"})
public final class ExperimentRun implements Action {
  @Parameters(
      paramLabel = "SPEC",
      description = "Lines of 'key = value, value, ...'; see docs/experiments.md.")
  Path spec = Path.of("");

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "By default the spec's name with -results.")
  @Nullable Path out;

  @Option(names = "--jobs", paramLabel = "N", description = "Runs at a time (1).")
  int jobs = 1;

  @Option(
      names = "--shard",
      paramLabel = "i/n",
      description = "Do the i-th of n parts, counted from 1.")
  String shard = "1/1";

  @Option(names = "--quiet", description = "Print no progress.")
  boolean quiet;

  @Override
  public int run(Console console) throws IOException {
    Shard share = Shard.parse(shard);
    int index = share.index();
    int count = share.count();
    Study study =
        Content.read(
            spec,
            () -> Study.read(Input.of(spec), spec.toAbsolutePath().resolveSibling("")),
            Content.STUDY);
    List<Job> all = study.jobs();
    study.warnings().forEach(console::warn);
    Optional<KnownValues> known = study.known();
    Path folder =
        out != null
            ? out
            : Path.of(
                String.valueOf(spec.getFileName()).replaceFirst("\\.[^.]*$", "") + "-results");
    ResultStore store = new ResultStore(folder, console::warn);
    Consumer<String> progress = quiet ? message -> {} : console::tell;
    boolean anyRan = Runner.run(all, index, count, store, jobs, progress);
    known.ifPresent(values -> values.saveIn(folder));
    if (count == 1) {
      console.out.print(
          Summaries.write(
              Runner.current(all, store.rows()), known, folder, console::warn, progress));
    } else if (!quiet) {
      console.tell("When every shard is done: cpra experiment merge " + folder);
    }
    if (!anyRan) {
      console.tell("cpra: every run failed");
    }
    return anyRan ? ANSWER : NO_ANSWER;
  }
}
