package org.cpra.cli.internal.solve;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.cpra.cli.internal.report.Sentences;
import org.cpra.cli.internal.shell.Action;
import org.cpra.cli.internal.shell.Console;
import org.cpra.cli.internal.shell.Json;
import org.cpra.core.Listener;
import org.cpra.core.Outcome;
import org.cpra.core.Progress;
import org.cpra.core.Status;
import org.cpra.core.Termination;
import org.cpra.core.spi.Text;
import org.cpra.global.Checkpoint;
import org.cpra.io.text.Csv;
import org.cpra.io.text.Outputs;

/** Shows one solve to the user: progress while it runs, then files, warnings and a summary. */
public final class Presenter implements Listener {

  private final SolveFlags flags;
  private final Console console;
  private final List<Progress> history = new ArrayList<>();
  private final List<String> ownWarnings = new ArrayList<>();
  private final ProgressLines lines;
  private final Optional<Checkpoint> checkpoint;

  public Presenter(SolveFlags flags, Console console) {
    this(flags, Optional.empty(), console);
  }

  public Presenter(SolveFlags flags, Optional<Checkpoint> checkpoint, Console console) {
    this.checkpoint = checkpoint;
    this.flags = flags;
    this.console = console;
    lines = new ProgressLines(console, flags.quiet);
  }

  @Override
  public void onProgress(Progress progress) {
    if (flags.trace != null || flags.report != null) {
      history.add(progress);
    }
    lines.hear(progress);
  }

  /**
   * What a command has to show.
   *
   * @param printAnswer false where only the summary is wanted on standard output
   * @param keys the command's own JSON keys
   * @param advice what to try if the method ended by itself without a proof
   */
  public record Showing(
      Outcome outcome,
      Outputs.Content answer,
      boolean printAnswer,
      Outputs.Content certificate,
      Function<List<Progress>, String> report,
      Supplier<Map<String, Object>> keys,
      Supplier<String> summary,
      String advice) {}

  public int present(Showing showing) throws IOException {
    Status status = showing.outcome.status();
    boolean answered = status != Status.BREAKDOWN && status != Status.NO_INTERIOR;
    return present(showing, answered, answered, showing.outcome.bound().isPresent());
  }

  /** A verdict, such as that a model is infeasible, is an answer without a point. */
  public int present(Showing showing, boolean answered, boolean hasPoint, boolean hasCertificate)
      throws IOException {
    lines.stop();
    Outcome outcome = showing.outcome;
    List<String> warnings = new ArrayList<>(outcome.warnings());
    warnings.addAll(ownWarnings);
    if (hasPoint && flags.out != null) {
      write(flags.out, showing.answer);
    }
    if (flags.certificate != null && !hasCertificate) {
      warnings.add(
          (outcome.bound().isEmpty() ? "no bound was proved" : "only the tree proves a bound")
              + ", so no certificate was written");
    } else if (flags.certificate != null) {
      write(flags.certificate, showing.certificate);
    }
    if (flags.proof != null && outcome.proof().isPresent()) {
      write(flags.proof, outcome.proof().get()::writeTo);
    }
    if (flags.trace != null) {
      write(flags.trace, this::writeTrace);
    }
    if (answered && flags.report != null) {
      write(flags.report, out -> out.write(showing.report.apply(history)));
    }
    boolean printAnswer = hasPoint && showing.printAnswer && flags.out == null && !flags.json;
    if (printAnswer) {
      showing.answer.writeTo(console.out);
      console.out.flush();
    }
    if (flags.json) {
      writeJson(outcome, warnings, showing.keys.get());
    }
    if (!flags.quiet || !flags.json) {
      warnings.forEach(console::warn);
    }
    String advice = advice(outcome, showing.advice);
    // A script must not take a lost search for a saved one.
    boolean isLost = checkpoint.isPresent() && outcome.openSubproblems().isEmpty();
    if (!answered) {
      console.tell("cpra: no answer was found. " + advice);
      return isLost ? Action.BAD_INPUT : Action.NO_ANSWER;
    }
    boolean summaryIsOutput = !printAnswer && !flags.json && !flags.usesStandardOutput();
    if (!flags.quiet || (summaryIsOutput && flags.out == null)) {
      String summary = showing.summary.get() + " " + advice;
      String lines = summary.stripTrailing() + "\n" + Sentences.method(outcome) + "\n";
      (summaryIsOutput ? console.out : console.err).print(Console.printable(lines));
    }
    return isLost ? Action.BAD_INPUT : Action.ANSWER;
  }

  private String advice(Outcome outcome, String usual) {
    long open = outcome.openSubproblems().orElse(-1);
    if (checkpoint.isEmpty() || open == 0) {
      return Sentences.advice(outcome, usual);
    }
    Path folder = checkpoint.get().folder();
    return open < 0
        ? "The search could not be saved in " + folder + "."
        : "The search is saved in "
            + folder
            + ", with "
            + Text.count(open, "subproblem")
            + " open. "
            + (checkpoint.get().shards() == 0
                ? "The same command goes on from there."
                : "That counts those of the other shares, until a run without --shard joins them.");
  }

  /** A warning of the command's own, before the answer is presented. */
  public void warn(String warning) {
    ownWarnings.add(warning);
  }

  public void write(Path file, Outputs.Content content) throws IOException {
    if (Outputs.isStandardOutput(file)) {
      content.writeTo(console.out);
      console.out.flush();
    } else {
      Outputs.write(file, content);
    }
  }

  private void writeTrace(Writer out) throws IOException {
    out.write("stage,iteration,seconds,objective,bound,residual\n");
    for (Progress p : history) {
      out.write(Csv.text(p.stage()) + "," + p.iteration());
      for (double value : new double[] {p.seconds(), p.objective(), p.bound(), p.residual()}) {
        out.write("," + Csv.number(value));
      }
      out.write("\n");
    }
  }

  private void writeJson(Outcome outcome, List<String> warnings, Map<String, Object> own)
      throws IOException {
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put("status", Sentences.word(outcome.status()));
    keys.put("message", outcome.message());
    keys.put("termination", keys(outcome.termination()));
    keys.put("method", outcome.method());
    keys.put("backend", outcome.backend());
    keys.put("iterations", outcome.iterations());
    keys.put("seconds", outcome.seconds());
    keys.put("objective", outcome.objective());
    keys.put("bound", outcome.bound().orElse(Double.NaN));
    keys.put("gap", outcome.gap().orElse(Double.NaN));
    keys.put("optimal", outcome.isOptimal());
    keys.put("warnings", warnings);
    if (checkpoint.isPresent()) {
      OptionalLong open = outcome.openSubproblems();
      keys.put("open", open.isPresent() ? (Object) open.getAsLong() : (Object) Double.NaN);
    }
    keys.putAll(own);
    Json.write(keys, console.out);
  }

  private static Map<String, Object> keys(Termination termination) {
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put("reason", Sentences.word(termination.reason()));
    keys.put("measured", termination.measured());
    keys.put("threshold", termination.threshold());
    return keys;
  }
}
