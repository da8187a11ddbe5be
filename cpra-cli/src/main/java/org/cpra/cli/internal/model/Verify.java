package org.cpra.cli.internal.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.cpra.cli.internal.cut.ModelFlags;
import org.cpra.cli.internal.network.NetworkFlags;
import org.cpra.cli.internal.shell.Action;
import org.cpra.cli.internal.shell.Console;
import org.cpra.cli.internal.shell.Json;
import org.cpra.cli.internal.shell.UsageException;
import org.cpra.cli.internal.solve.Content;
import org.cpra.cli.internal.solve.InputFlags;
import org.cpra.core.spi.Text;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.cpra.io.text.Csv;
import org.cpra.maxcut.BinaryModel;
import org.cpra.maxcut.GraphFiles;
import org.cpra.model.Model;
import org.cpra.snl.Localizer;
import org.cpra.snl.Loss;
import org.cpra.snl.Network;
import org.cpra.verify.ProofFile;
import org.cpra.verify.Statement;
import org.cpra.verify.Verification;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code verify}. */
@Command(
    description =
        "Check a proof against your own input, and print the bound that it proves. Exit status: 0 it holds, 3 it does not, 2 it cannot be read.",
    footer = {"model.lp model.proof", "ranges.csv fit.proof --anchors anchors.csv"})
public final class Verify implements Action {
  @Parameters(
      index = "0",
      paramLabel = "INPUT",
      description = "The model, graph or ranges that were solved.")
  Path file = Path.of("-");

  @Parameters(
      index = "1",
      paramLabel = "PROOF",
      description = "What --proof wrote, gzipped or not.")
  Path proofFile = Path.of("-");

  @Mixin NetworkFlags networkFlags = new NetworkFlags();

  @Mixin ModelFlags modelFlags = new ModelFlags();

  @Mixin InputFlags files = new InputFlags();

  @Option(names = "--json", description = "Print one JSON object on standard output.")
  boolean json;

  @Option(names = "--quiet", description = "Print no sentence.")
  boolean quiet;

  /** The statement, with the sense of its objective and what has that objective, in words. */
  private record Subject(Statement statement, boolean maximizes, String noun) {}

  @Override
  public int run(Console console) throws IOException {
    if (file.toString().equals("-") && proofFile.toString().equals("-")) {
      throw new UsageException("only one file can come from standard input");
    }
    if (Content.of(file) == Content.PROOF && Content.of(proofFile) != Content.PROOF) {
      throw new UsageException(
          "the files look swapped; use 'cpra verify " + proofFile + " " + file + "'");
    }
    try (ProofFile proof = new ProofFile(Input.of(proofFile))) {
      Subject subject = read(proof.problem());
      Verification found = proof.verify(subject.statement);
      String sentence = sentence(found, subject);
      if (json) {
        Map<String, Object> keys = new LinkedHashMap<>();
        keys.put("valid", found.isValid());
        keys.put("bound", found.bound().orElse(Double.NaN));
        keys.put("sense", subject.maximizes ? "maximize" : "minimize");
        keys.put(
            "infeasible",
            Double.isInfinite(found.bound().orElse(0))
                && found.bound().orElse(0) < 0 == subject.maximizes);
        keys.put("problem", subject.statement.problem());
        keys.put("leaves", found.leaves());
        keys.put("message", sentence);
        Json.write(keys, console.out);
      } else if (!found.isValid()) {
        console.tell("cpra: " + sentence);
      } else if (!quiet) {
        console.out.print(sentence + "\n");
      }
      return found.isValid() ? ANSWER : NO_ANSWER;
    }
  }

  /** The proof chooses only how the input is read, and the answer says which way that was. */
  private Subject read(String problem) {
    Input input = files.table(file);
    String[] words = problem.split(" ", -1);
    if (problem.matches("snl (range|squared) [23]")) {
      Network network = networkFlags.read(files, file, Integer.parseInt(words[2])).network();
      return new Subject(
          Localizer.auto()
              .withLoss(words[1].equals("range") ? Loss.RANGE : Loss.SQUARED)
              .statement(network),
          false,
          "no positions in " + words[2] + " dimensions have a " + words[1] + " loss");
    }
    if (problem.matches("(qubo|ising) (min|max)imize")) {
      BinaryModel model = modelFlags.read(input, words[0].equals("ising"));
      boolean maximizes = words[1].equals("maximize");
      return new Subject(
          (maximizes ? model.maximized() : model).statement(),
          maximizes,
          "no " + (words[0].equals("ising") ? "spins" : "bits") + " have a value");
    }
    if (problem.equals("maxcut")) {
      return new Subject(GraphFiles.readGraph(input).statement(), true, "no cut has a weight");
    }
    if (!problem.equals("model")) {
      throw new InputException(
          proofFile.toString(), "its second line names no kind of problem that is known");
    }
    Model model = files.model(file);
    return new Subject(model.statement(), model.maximizes(), "no feasible point has an objective");
  }

  private String sentence(Verification found, Subject subject) {
    if (!found.isValid()) {
      return "the proof does not hold for "
          + files.plain(file).name()
          + ": "
          + found.message()
          + (networkFlags.anchors == null && subject.statement.problem().startsWith("snl")
              ? "; give --anchors, --height and --track as the solve had them"
              : "");
    }
    double bound = found.bound().orElseThrow();
    return "The proof holds: "
        + (Double.isFinite(bound)
            ? subject.noun + (subject.maximizes ? " above " : " below ") + Csv.number(bound)
            : bound < 0 == subject.maximizes ? "no point is feasible" : "it claims no bound")
        + ". It has "
        + Text.count(found.leaves(), "case")
        + ".";
  }
}
