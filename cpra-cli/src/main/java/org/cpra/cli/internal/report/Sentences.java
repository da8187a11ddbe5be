package org.cpra.cli.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.cpra.core.Outcome;
import org.cpra.core.Termination;
import org.cpra.core.spi.Text;
import org.cpra.model.Solution;
import org.cpra.snl.Localization;
import org.cpra.snl.Verdict;

/** Outcomes in plain words, for the terminal and the report alike. */
public final class Sentences {
  private static final double NEGLIGIBLE_MISS = 1e-9;

  private Sentences() {}

  /** A constant as it is spelled in JSON and CSV. */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /**
   * Whether the problem is proved infeasible or unbounded, which says more than the status does.
   */
  public static boolean hasVerdict(Outcome outcome) {
    Termination.Reason reason = outcome.termination().reason();
    return reason == Termination.Reason.INFEASIBLE || reason == Termination.Reason.UNBOUNDED;
  }

  /** Its verdict, or else its status. */
  public static String status(Outcome outcome) {
    return word(hasVerdict(outcome) ? outcome.termination().reason() : outcome.status());
  }

  public static String method(Outcome outcome) {
    return "Method "
        + outcome.method()
        + " on "
        + outcome.backend()
        + ", "
        + Text.count(outcome.iterations(), "iteration")
        + ", "
        + Text.brief(outcome.seconds())
        + " s.";
  }

  /**
   * Why an answer is not proved, and what to try; the usual advice applies where the method ran to
   * its end.
   */
  public static String advice(Outcome outcome, String usual) {
    if (outcome.isOptimal() || hasVerdict(outcome)) {
      return "";
    }
    return switch (outcome.termination().reason()) {
      case TIME_LIMIT ->
          "It stopped at the time limit. "
              + (usual.contains("--time-limit") ? usual : "A longer --time-limit may do better.");
      case ITERATION_LIMIT -> "It stopped at the limit on iterations; raise --max-iterations.";
      // Only the heap's limit has a measure.
      case MEMORY_LIMIT ->
          Double.isNaN(outcome.termination().threshold())
              ? "It ran short of room to write."
              : "It ran short of memory; raise that with CPRA_JAVA_OPTS=-Xmx...";
      case CANCELLED -> "It was interrupted.";
      case NO_PROGRESS, NO_DESCENT, NO_INTERIOR, SINGULAR_SYSTEM ->
          "The method got stuck. " + usual;
      case NOT_FINITE -> "The numbers overflowed; rescale the input.";
      default -> usual;
    };
  }

  /** Such as "The cut is 536; it is proved optimal." */
  public static String value(String noun, Outcome outcome, int digits) {
    String start = "The " + noun + " is " + Text.digits(outcome.objective(), digits);
    if (outcome.isOptimal()) {
      return start + ", which is proved optimal.";
    }
    if (outcome.bound().isEmpty()) {
      return start + ", with no proof that it is the best.";
    }
    double gap = outcome.gap().orElseThrow();
    return start
        + "; the proved bound is "
        + Text.digits(outcome.bound().getAsDouble(), digits)
        + ", a gap of "
        + Text.brief(gap)
        + (outcome.objective() == 0
            ? ""
            : " (" + Text.brief(100 * gap / Math.abs(outcome.objective())) + "%)")
        + ".";
  }

  /** What was found for a model, and how sure it is. */
  public static String model(Solution solution) {
    if (hasVerdict(solution)) {
      return solution.termination().reason() == Termination.Reason.INFEASIBLE
          ? "The model is infeasible: it is proved that no point meets all its constraints."
          : "The model is unbounded: along a checked path its objective improves without end.";
    }
    return solution.hasPoint()
        ? value("objective", solution, 10)
            + (solution.violation() > NEGLIGIBLE_MISS
                ? " The point misses a constraint by " + Text.brief(solution.violation()) + "."
                : "")
        : "No feasible point was found"
            + (solution.bound().isPresent()
                ? "; the proved bound is " + Text.digits(solution.bound().getAsDouble(), 10)
                : "")
            + ".";
  }

  public static Map<Verdict, List<String>> byVerdict(Localization result) {
    Map<Verdict, List<String>> groups = new TreeMap<>();
    for (Verdict verdict : Verdict.values()) {
      groups.put(verdict, new ArrayList<>());
    }
    for (String id : result.network().sensors()) {
      Objects.requireNonNull(groups.get(result.verdict(id))).add(id);
    }
    return groups;
  }

  /** The RMSD is NaN without a truth. */
  public static String localization(Localization result, double rmsd) {
    StringJoiner counts = new StringJoiner(", ");
    int sensors = result.network().sensors().size();
    byVerdict(result)
        .forEach(
            (verdict, ids) -> {
              if (!ids.isEmpty()) {
                counts.add(ids.size() + " " + word(verdict));
              }
            });
    return Text.count(sensors, result.network().isTracked() ? "position" : "sensor")
        + " from "
        + Text.count(result.network().links(), "link")
        + ": "
        + counts
        + ". "
        + result
            .offset()
            .map(
                offset ->
                    "Every range reads "
                        + Text.brief(Math.abs(offset.value()))
                        + (Double.isNaN(offset.deviation())
                            ? ""
                            : " ± " + Text.brief(offset.deviation()))
                        + (offset.value() < 0 ? " too short. " : " too long. "))
            .orElse("")
        + value("loss", result, 6)
        + (Double.isNaN(rmsd) ? "" : " The RMSD from the truth is " + Text.brief(rmsd) + ".");
  }
}
