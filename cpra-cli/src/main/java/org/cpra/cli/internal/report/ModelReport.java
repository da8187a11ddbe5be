package org.cpra.cli.internal.report;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cpra.core.Progress;
import org.cpra.core.spi.Text;
import org.cpra.global.GlobalSolver;
import org.cpra.model.Model;
import org.cpra.model.Solution;

/**
 * The page for a model file: how the best value and the bound came together, the solution, and what
 * holds it in place.
 */
public final class ModelReport {
  private ModelReport() {}

  public static String html(
      String file,
      String sentence,
      Model model,
      Solution outcome,
      List<Map.Entry<String, Double>> values,
      List<Progress> history) {
    Page page = new Page("Model: " + file, sentence, outcome);
    page.note(size(model));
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
    page.table(
        "Binding constraints",
        List.of("constraint", "limit"),
        List.copyOf(outcome.binding().entrySet()),
        entry -> List.of(entry.getKey(), Text.digits(entry.getValue(), 10)));
    if (outcome.hasPoint() && outcome.binding().isEmpty()) {
      page.note("No constraint is binding.");
    }
    return page.finish();
  }

  private static String size(Model model) {
    int variables = model.variables().size();
    long whole = IntStream.range(0, variables).filter(model.problem()::isWhole).count();
    return "The objective is "
        + (model.maximizes() ? "maximized" : "minimized")
        + " over "
        + Text.count(variables, "variable")
        + (whole > 0 ? " (" + whole + " whole)" : "")
        + ", with "
        + Text.count(model.constraints(), "constraint")
        + ".";
  }
}
