package org.cpra.cli.internal;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.cpra.cli.internal.shell.Console;

/** Runs the main commands on tiny inputs, so that the launcher learns which classes to archive. */
public final class Rehearsal {
  // Between them they reach most of the global search. A lambda that none reaches is made anew in
  // every process, which takes about a millisecond.
  private static final List<String> MODELS =
      List.of(
          "convex.lp",
          "blend.lp",
          "box.lp",
          "integer.lp",
          "products.lp",
          "polynomial.nl",
          "functions.nl");

  private Rehearsal() {}

  public static void main(String[] args) throws IOException {
    Path folder = Files.createTempDirectory("cpra");
    for (String name : Stream.concat(MODELS.stream(), Stream.of("graph.txt", "log.csv")).toList()) {
      try (InputStream text =
          Objects.requireNonNull(Rehearsal.class.getResourceAsStream("rehearsal/" + name))) {
        Files.copy(text, folder.resolve(name));
      }
    }
    for (String model : MODELS) {
      run(folder, "solve @" + model + " --json --time-limit 1 --proof @proof");
      run(folder, "verify @" + model + " @proof --json");
    }
    run(folder, "solve @box.lp --method global --set relaxation=semidefinite --set root-dual=off");
    run(folder, "solve @products.lp --method matrix --max-iterations 5 --out @out --duals @duals");
    run(folder, "solve @blend.lp --method global --set starts=0 --set shrinking=off");
    run(folder, "snl generate --sensors 30 --range 0.35 --noise 0.01 --out @");
    String locate = "snl solve @ranges.csv --anchors @anchors.csv --truth @truth.csv --out @out";
    run(folder, "snl solve @log.csv --anchors @anchors.csv --track --out @out");
    for (String method : List.of("auto", "linear", "lowrank", "matrix")) {
      run(folder, locate + " --max-iterations 3 --json --method " + method);
      String backend = method.equals("matrix") ? "openblas" : "auto";
      run(folder, "maxcut solve @graph.txt --method " + method + " --backend " + backend);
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
