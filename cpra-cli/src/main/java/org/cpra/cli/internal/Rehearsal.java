package org.cpra.cli.internal;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cpra.cli.internal.shell.Console;

/** Runs the main commands on tiny inputs, so that the launcher learns which classes to archive. */
public final class Rehearsal {
  private Rehearsal() {}

  public static void main(String[] args) throws IOException {
    Path folder = Files.createTempDirectory("cpra");
    Console silent =
        new Console(new PrintWriter(Writer.nullWriter()), new PrintWriter(Writer.nullWriter()));
    UnaryOperator<String> file = name -> folder.resolve(name).toString();
    Main.run(
        silent,
        "snl",
        "generate",
        "--sensors",
        "30",
        "--range",
        "0.35",
        "--noise",
        "0.01",
        "--out",
        folder.toString());
    Files.writeString(folder.resolve("graph"), "3 3\n1 2 1\n2 3 1\n1 3 3\n");
    Files.writeString(
        folder.resolve("model"),
        "min\n [ -2 x * y ] / 2 + n\nst\n x + y - n <= 1.5\nbounds\n x <= 2\n y <= 2\ngeneral\n n\nend\n");
    Main.run(silent, "solve", file.apply("model"), "--json", "--proof", file.apply("proof"));
    Main.run(silent, "verify", file.apply("model"), file.apply("proof"), "--json");
    Main.run(
        silent,
        "solve",
        file.apply("model"),
        "--method",
        "global",
        "--set",
        "relaxation=semidefinite");
    for (String method : List.of("auto", "linear", "lowrank", "matrix")) {
      Main.run(
          silent,
          "snl",
          "solve",
          file.apply("ranges.csv"),
          "--anchors",
          file.apply("anchors.csv"),
          "--truth",
          file.apply("truth.csv"),
          "--method",
          method,
          "--max-iterations",
          "3",
          "--json",
          "--out",
          file.apply("out"));
      Main.run(
          silent,
          "maxcut",
          "solve",
          file.apply("graph"),
          "--method",
          method,
          "--backend",
          method.equals("matrix") ? "openblas" : "auto");
    }
    try (Stream<Path> files = Files.list(folder)) {
      for (Path path : files.toList()) {
        Files.delete(path);
      }
    }
    Files.delete(folder);
  }
}
