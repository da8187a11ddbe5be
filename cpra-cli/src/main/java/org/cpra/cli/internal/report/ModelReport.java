package org.cpra.cli.internal.report;

import java.util.List;
import java.util.Map;
import org.cpra.core.Outcome;
import org.cpra.core.Progress;
import org.cpra.core.spi.Text;
import org.cpra.global.GlobalSolver;

/** The page for a model file: how the best value and the bound came together, and the solution. */
public final class ModelReport {
  private ModelReport() {}

  public static String html(
      String file,
      String sentence,
      Outcome outcome,
      List<Map.Entry<String, Double>> values,
      List<Progress> history) {
    Page page = new Page("Model: " + file, sentence, outcome);
    List<Progress> search =
        history.stream().filter(progress -> progress.stage().equals(GlobalSolver.STAGE)).toList();
    if (Double.isFinite(outcome.objective())
        || Double.isFinite(outcome.bound().orElse(Double.NaN))) {
      page.bounds("objective", search, outcome);
    }
    if (search.isEmpty()) {
      page.convergence(history);
    }
    page.table(
        "Solution",
        List.of("variable", "value"),
        values,
        entry -> List.of(entry.getKey(), Text.digits(entry.getValue(), 10)));
    return page.finish();
  }
}
