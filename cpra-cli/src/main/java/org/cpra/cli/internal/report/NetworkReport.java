package org.cpra.cli.internal.report;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cpra.core.Progress;
import org.cpra.core.spi.Text;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.snl.Localization;
import org.cpra.snl.Network;
import org.cpra.snl.Verdict;

/** The page for a localization. */
public final class NetworkReport {
  private static final int BINS = 61;

  private NetworkReport() {}

  /** The truth may be empty. */
  public static String html(
      String file, Localization result, Map<String, double[]> truth, List<Progress> history) {
    Page page =
        new Page(
            "Localization: " + file,
            Sentences.localization(result, truth.isEmpty() ? Double.NaN : result.rmsd(truth)),
            result);
    NetworkMap map = new NetworkMap(result, truth.isEmpty() ? truth : result.align(truth));
    page.note("Read " + result.network().reading() + ".");
    page.heading("Map");
    page.picture(map.view(0, 1));
    if (result.network().dimension() == 3 && !result.network().hasKnownHeights()) {
      page.picture(map.view(0, 2));
      page.picture(map.view(1, 2));
    }
    page.note(map.caption());
    problems(page, result);
    positions(page, result);
    double offset = result.offset().map(Localization.Offset::value).orElse(0.0);
    page.heading("Residuals");
    page.picture(
        histogram(
            result.links().stream()
                .mapToDouble(link -> link.measured() - offset - link.fitted())
                .toArray()));
    page.convergence(history);
    return page.finish();
  }

  private static void positions(Page page, Localization result) {
    Network network = result.network();
    List<String> axes =
        (network.isGeographic()
                ? List.of("latitude", "longitude", "height")
                : List.of("x", "y", "z"))
            .subList(0, network.dimension());
    List<String> spreads =
        (network.isGeographic()
                ? List.of("sd east", "sd north", "sd up")
                : List.of("sd x", "sd y", "sd z"))
            .subList(0, network.dimension());
    page.table(
        "Positions",
        Stream.of(List.of("sensor"), axes, spreads, List.of("verdict"))
            .flatMap(List::stream)
            .toList(),
        network.sensors(),
        id ->
            Stream.of(
                    Stream.of(id),
                    Arrays.stream(result.position(id)).mapToObj(value -> Text.digits(value, 10)),
                    Arrays.stream(result.deviations(id))
                        .mapToObj(value -> Double.isNaN(value) ? "" : Text.brief(value)),
                    Stream.of(Sentences.word(result.verdict(id))))
                .flatMap(cells -> cells)
                .toList());
  }

  private static void problems(Page page, Localization result) {
    page.table(
        "Sensors that are not located",
        List.of("sensor", "verdict", "reason"),
        result.network().sensors().stream()
            .filter(id -> result.verdict(id) != Verdict.LOCATED)
            .toList(),
        id -> List.of(id, Sentences.word(result.verdict(id)), result.reason(id)));
    page.table(
        "Suspect links",
        List.of("from", "to", "measured", "fitted"),
        result.suspects(),
        link ->
            List.of(
                link.from(),
                link.to(),
                Text.digits(link.measured(), 6),
                Text.digits(link.fitted(), 6)));
  }

  private static String histogram(double[] residuals) {
    double reach = 1.001 * Vectors.maxAbs(residuals) + 1e-100;
    double[] edges = new double[BINS + 2];
    double[] counts = new double[BINS + 2];
    Arrays.setAll(edges, t -> reach * (2.0 * Math.max(0, t - 1) / BINS - 1));
    for (double residual : residuals) {
      counts[1 + (int) ((residual / reach + 1) / 2 * BINS)]++;
    }
    Chart chart = new Chart("measured less fitted range", "links");
    chart.steps("", edges, counts);
    return chart.svg();
  }
}
