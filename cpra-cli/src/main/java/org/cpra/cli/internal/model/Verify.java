package org.cpra.cli.internal.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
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
import org.cpra.maxcut.Graph;
import org.cpra.maxcut.GraphFiles;
import org.cpra.model.Model;
import org.cpra.snl.Localizer;
import org.cpra.snl.Loss;
import org.cpra.snl.Network;
import org.cpra.verify.Finding;
import org.cpra.verify.ProofFile;
import org.cpra.verify.Statement;
import org.cpra.verify.Verification;
import org.jspecify.annotations.Nullable;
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
  // The gaps at which the commands that write such proofs stop.
  private static final double SEARCH_TOLERANCE = 1e-4;
  private static final double CUT_TOLERANCE = 1e-6;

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

  @Option(
      names = "--problem",
      paramLabel = "KIND",
      description =
          "Refuse a proof about any other kind of problem, such as model, maxcut, qubo or 'qubo minimize'.")
  @Nullable String problem;

  @Option(
      names = "--tolerance",
      paramLabel = "T",
      description =
          "The relative gap within which its point is optimal. Default: 1e-4; 1e-6 for cuts, bits and spins.")
  @Nullable Double tolerance;

  @Option(names = "--threads", paramLabel = "N", description = "All processors by default.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--json", description = "Print one JSON object on standard output.")
  boolean json;

  @Option(names = "--quiet", description = "Print no sentence.")
  boolean quiet;

  /** The statement, with the sense of its objective and what has that objective, in words. */
  private record Subject(
      Statement statement,
      boolean maximizes,
      String noun,
      double tolerance,
      List<String> warnings) {}

  @Override
  public int run(Console console) throws IOException {
    if (file.toString().equals("-") && proofFile.toString().equals("-")) {
      throw new UsageException("only one file can come from standard input");
    }
    if (Content.of(file) == Content.PROOF && Content.of(proofFile) != Content.PROOF) {
      throw new UsageException(
          "the files look swapped; use 'cpra verify " + proofFile + " " + file + "'");
    }
    if (tolerance != null && !(tolerance >= 0 && Double.isFinite(tolerance))) {
      throw new UsageException("--tolerance cannot be " + tolerance);
    }
    if (threads < 1) {
      throw new UsageException("the number of threads must be at least 1");
    }
    try (ProofFile proof = new ProofFile(Input.of(proofFile))) {
      if (problem != null && !(proof.problem() + " ").startsWith(problem.strip() + " ")) {
        return refuse(proof.problem(), console);
      }
      Subject subject = read(proof.problem());
      Finding found = proof.examine(subject.statement, threads);
      List<String> warnings = new ArrayList<>(subject.warnings);
      if (found.roundedBound().isPresent()) {
        warnings.add(
            "this proof is of version 1, which rounded the formula's numbers, so it says nothing of the formula as written; solve it again for one that does");
      }
      return report(found, subject, warnings, console);
    }
  }

  private int refuse(String kind, Console console) throws IOException {
    String cause = "it is about the problem '" + kind + "', not '" + problem + "'";
    Verification none = new Verification(OptionalDouble.empty(), cause, 0);
    Statement unread = new Statement(kind, List.of(), bounds -> Double.NaN);
    return report(
        Finding.without(none),
        new Subject(unread, kind.contains("max"), "", 0, List.of()),
        List.of(),
        console);
  }

  private int report(Finding finding, Subject subject, List<String> warnings, Console console)
      throws IOException {
    Verification found = finding.verification();
    boolean isOptimal = finding.isOptimal(tolerance == null ? subject.tolerance : tolerance);
    String sentence =
        found.isValid() ? sentence(finding, subject, isOptimal) : failure(found, subject);
    if (!quiet || !json) {
      warnings.forEach(console::warn);
    }
    if (json) {
      Map<String, Object> keys = new LinkedHashMap<>();
      keys.put("valid", found.isValid());
      keys.put("bound", found.bound().orElse(Double.NaN));
      keys.put("objective", finding.objective().orElse(Double.NaN));
      keys.put("violation", finding.violation().orElse(Double.NaN));
      keys.put("optimal", isOptimal);
      keys.put("sense", subject.maximizes ? "maximize" : "minimize");
      keys.put("infeasible", isInfeasible(found.bound().orElse(0), subject));
      keys.put("unbounded", finding.isUnbounded());
      keys.put("rounded", finding.roundedBound().isPresent());
      keys.put("rounded_bound", finding.roundedBound().orElse(Double.NaN));
      keys.put("problem", subject.statement.problem());
      keys.put("leaves", found.leaves());
      keys.put("warnings", warnings);
      keys.put("message", sentence);
      Json.write(keys, console.out);
    } else if (!found.isValid()) {
      console.tell("cpra: " + sentence);
    } else if (!quiet) {
      console.out.print(sentence + "\n");
    }
    return found.isValid() ? ANSWER : NO_ANSWER;
  }

  private static boolean isInfeasible(double bound, Subject subject) {
    return Double.isInfinite(bound) && bound < 0 == subject.maximizes;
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
          "no positions in " + words[2] + " dimensions have a " + words[1] + " loss",
          SEARCH_TOLERANCE,
          network.warnings());
    }
    if (problem.matches("(qubo|ising) (min|max)imize")) {
      BinaryModel model = modelFlags.read(input, words[0].equals("ising"));
      boolean maximizes = words[1].equals("maximize");
      return new Subject(
          (maximizes ? model.maximized() : model).statement(),
          maximizes,
          "no " + (words[0].equals("ising") ? "spins" : "bits") + " have a value",
          CUT_TOLERANCE,
          model.warnings());
    }
    if (problem.equals("maxcut")) {
      Graph graph = GraphFiles.readGraph(input);
      return new Subject(
          graph.statement(), true, "no cut has a weight", CUT_TOLERANCE, graph.warnings());
    }
    if (!problem.equals("model")) {
      throw new InputException(
          proofFile.toString(), "its second line names no kind of problem that is known");
    }
    Model model = files.model(file);
    return new Subject(
        model.statement(),
        model.maximizes(),
        "no feasible point has an objective",
        SEARCH_TOLERANCE,
        model.warnings());
  }

  private String failure(Verification found, Subject subject) {
    return "the proof does not hold for "
        + files.plain(file).name()
        + ": "
        + found.message()
        + (networkFlags.anchors == null && subject.statement.problem().startsWith("snl")
            ? "; give --anchors, --height and --track as the solve had them"
            : "");
  }

  private static String sentence(Finding finding, Subject subject, boolean isOptimal) {
    String cases = " It has " + Text.count(finding.verification().leaves(), "case") + ".";
    if (finding.isUnbounded()) {
      return "The proof holds: the objective improves without end, along a path from a feasible point.";
    }
    if (finding.roundedBound().isPresent()) {
      return "The proof holds only for a rounded form of the formula, and gives no bound on the formula itself."
          + cases;
    }
    double bound = finding.verification().bound().orElseThrow();
    return "The proof holds: "
        + (Double.isFinite(bound)
            ? subject.noun + (subject.maximizes ? " above " : " below ") + Csv.number(bound)
            : isInfeasible(bound, subject) ? "no point is feasible" : "it claims no bound")
        + "."
        + cases
        + point(finding, isOptimal);
  }

  private static String point(Finding finding, boolean isOptimal) {
    if (!finding.isFeasible()) {
      return finding.violation().isPresent() ? " Its point is not feasible." : "";
    }
    return " Its point reaches "
        + Csv.number(finding.objective().orElseThrow())
        + (isOptimal ? ", and so is optimal." : ", which leaves a gap.");
  }
}
