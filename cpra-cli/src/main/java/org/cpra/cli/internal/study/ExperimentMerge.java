package org.cpra.cli.internal.study;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cpra.cli.internal.shell.Action;
import org.cpra.cli.internal.shell.Console;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code experiment merge}. */
@Command(
    description =
        "Join the shards in one or more folders into the first one's results.csv, and summarize.",
    footer = "results other-results")
public final class ExperimentMerge implements Action {
  @Parameters(paramLabel = "FOLDER", arity = "1..*", description = "Folders of results.")
  List<Path> folders = new ArrayList<>();

  @Override
  public int run(Console console) throws IOException {
    ResultStore store = new ResultStore(folders.get(0), console::warn);
    store.merge(folders);
    console.out.print(
        Summaries.write(
            store.rows(),
            folders.stream().flatMap(folder -> KnownValues.in(folder).stream()).findFirst(),
            folders.get(0),
            console::warn,
            console::tell));
    return ANSWER;
  }
}
