package org.cpra.cli.internal.report;

import java.util.List;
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
    page.bounds(noun, all.subList(all.size() > 1 ? 1 : 0, all.size()), outcome);
    page.convergence(history);
    return page.finish();
  }
}
