package org.cpra.cli.internal;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.cpra.cli.internal.shell.Console;

/** Runs the main commands on tiny inputs, so that the launcher learns which classes to archive. */
public final class Rehearsal {
  private Rehearsal() {}

  public static void main(String[] args) throws IOException {
    Path folder = Files.createTempDirectory("cpra");
    Files.writeString(folder.resolve("graph"), "3 3\n1 2 1\n2 3 1\n1 3 3\n");
    Files.writeString(
        folder.resolve("model"),
        "min\n [ -2 x * y ] / 2 + n\nst\n x + y - n <= 1.5\nbounds\n x <= 2\n y <= 2\ngeneral\n n\nend\n");
    run(folder, "snl generate --sensors 30 --range 0.35 --noise 0.01 --out @");
    run(folder, "solve @model --json --proof @proof");
    run(folder, "verify @model @proof --json");
    run(folder, "solve @model --method global --set relaxation=semidefinite");
    String locate = "snl solve @ranges.csv --anchors @anchors.csv --truth @truth.csv --out @out";
    for (String method : List.of("auto", "linear", "lowrank", "matrix")) {
      run(folder, locate + " --max-iterations 3 --json --method " + method);
      String backend = method.equals("matrix") ? "openblas" : "auto";
      run(folder, "maxcut solve @graph --method " + method + " --backend " + backend);
    }
    try (Stream<Path> files = Files.list(folder)) {
      for (Path path : files.toList()) {
        Files.delete(path);
      }
    }
    Files.delete(folder);
  }

  /** A word after @ is a file in the folder. */
  private static void run(Path folder, String line) {
    String[] words = line.split(" ", -1);
    Arrays.setAll(words, t -> words[t].replace("@", folder + File.separator));
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    Main.run(new Console(nowhere, nowhere), words);
  }
}
