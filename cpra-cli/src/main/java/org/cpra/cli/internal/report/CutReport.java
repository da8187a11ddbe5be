package org.cpra.cli.internal.report;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.cpra.core.Outcome;
import org.cpra.core.Progress;

/** The page for a cut, or for a model that was solved as one. */
public final class CutReport {
  private CutReport() {}

  /** The noun names the objective. */
  public static String html(String file, String noun, Outcome outcome, List<Progress> history) {
    Page page = new Page("Max-cut: " + file, Sentences.value(noun, outcome, 11), outcome);
    List<Progress> all =
        history.stream().filter(progress -> progress.stage().equals("search")).toList();
    // The first report holds the trivial bound, which would flatten the rest of the picture.
    List<Progress> shown = all.subList(all.size() > 1 ? 1 : 0, all.size());
    Chart chart = new Chart("seconds", "value");
    double[] times = endingAt(shown, Progress::seconds, outcome.seconds());
    chart.steps(noun, times, endingAt(shown, Progress::objective, outcome.objective()));
    chart.steps(
        "proved bound",
        times,
        endingAt(shown, Progress::bound, outcome.bound().orElse(Double.NaN)));
    page.heading("Best value and bound over time");
    page.picture(chart.svg());
    page.convergence(history);
    return page.finish();
  }

  private static double[] endingAt(
      List<Progress> reports, ToDoubleFunction<Progress> value, double last) {
    return DoubleStream.concat(reports.stream().mapToDouble(value), DoubleStream.of(last))
        .toArray();
  }
}
