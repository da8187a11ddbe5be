package org.cpra.cli.internal.network;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cpra.cli.internal.report.NetworkReport;
import org.cpra.cli.internal.report.Sentences;
import org.cpra.cli.internal.shell.Action;
import org.cpra.cli.internal.shell.Console;
import org.cpra.cli.internal.shell.UsageException;
import org.cpra.cli.internal.solve.Presenter;
import org.cpra.cli.internal.solve.SolveFlags;
import org.cpra.core.Solver;
import org.cpra.core.Status;
import org.cpra.core.spi.Text;
import org.cpra.io.text.Csv;
import org.cpra.snl.Dataset;
import org.cpra.snl.Localization;
import org.cpra.snl.Localizer;
import org.cpra.snl.Loss;
import org.cpra.snl.NetworkFiles;
import org.cpra.snl.Variance;
import org.cpra.snl.Verdict;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code snl solve}. */
@Command(
    description = "Locate sensors from measured ranges.",
    footer = {
      "ranges.csv --anchors anchors.csv --out positions.csv --report map.html",
      "log.csv --anchors anchors.csv --track --height 1.2 --fit-offset"
    })
public final class SnlSolve implements Action {
  private static final int LISTED = 10;
  private static final int PROVABLE = 5;

  @Parameters(
      paramLabel = "RANGES",
      description =
          "from,to,distance[,sigma]; a column for each anchor; a distance matrix; a MAT file; or - for standard input.")
  Path ranges = Path.of("-");

  @Mixin NetworkFlags source = new NetworkFlags();

  @Option(names = "--dim", paramLabel = "D", description = "2 or 3; by default the anchors', or 2.")
  int dimension;

  @Option(names = "--truth", paramLabel = "F", description = "True positions, to measure the RMSD.")
  @Nullable Path truthFile;

  @Option(
      names = "--loss",
      paramLabel = "LOSS",
      description = "range (default) or squared (default of the linear method).")
  @Nullable Loss loss;

  @Option(names = "--robust", description = "Discount wild readings.")
  boolean robust;

  @Option(
      names = "--fit-offset",
      description = "Also fit one length that every range reads too long.")
  boolean fitOffset;

  @Option(
      names = "--variance",
      paramLabel = "FROM",
      description =
          "What sizes the deviations: auto (default), stated sigmas, or fitted residuals.")
  Variance variance = Variance.AUTO;

  @Option(names = "--bound", description = "Also prove a bound, from the relaxation.")
  boolean bound;

  @Option(
      names = "--exact",
      description = "Find and prove the best fit of a few sensors, by branch and bound.")
  boolean exact;

  @Mixin SolveFlags flags = new SolveFlags();

  @Override
  public int run(Console console) throws IOException {
    flags.checkOutputs(ranges, source.anchors, truthFile);
    if (dimension != 0 && dimension != 2 && dimension != 3) {
      throw new UsageException("the dimension must be 2 or 3, not " + dimension);
    }
    Localizer localizer = localizer();
    Presenter presenter = new Presenter(flags, console);
    Dataset data = source.read(flags.files, ranges, dimension);
    Map<String, double[]> truth =
        truthFile == null
            ? data.truth()
            : NetworkFiles.readTruth(flags.files.plain(truthFile), data.network(), presenter::warn);

    Localization result = localizer.locate(data.network(), flags.options(console, presenter));
    double rmsd =
        truth.isEmpty() || result.status() == Status.BREAKDOWN
            ? Double.NaN
            : UsageException.guard(() -> result.rmsd(truth));
    return presenter.present(
        new Presenter.Showing(
            result,
            out -> NetworkFiles.write(result, out),
            true,
            out -> writeCertificate(result, out),
            history -> NetworkReport.html(flags.input(ranges).name(), result, truth, history),
            () -> keys(result, rmsd),
            () -> summary(result, rmsd),
            advice(result)));
  }

  private String advice(Localization result) {
    if (flags.solver().isPresent()) {
      return "Without --method, a search finds the best fit far more often.";
    }
    return exact
        ? ""
        : "That is usual with noisy ranges"
            + (fitOffset || result.network().sensors().size() > PROVABLE
                ? "."
                : "; --exact can prove it for so few sensors.");
  }

  private Localizer localizer() {
    Localizer localizer = flags.solver().map(Localizer::using).orElse(Localizer.auto());
    localizer = loss == null ? localizer : localizer.withLoss(loss);
    localizer = robust ? localizer.robust() : localizer;
    localizer = exact ? localizer.exact() : localizer;
    localizer = (fitOffset ? localizer.fittingOffset() : localizer).withVariance(variance);
    boolean branches =
        exact
            || flags
                .solver()
                .filter(solver -> solver.capabilities().contains(Solver.Capability.GLOBAL))
                .isPresent();
    if (flags.proof != null && (robust || !branches)) {
      throw new UsageException(
          robust
              ? "--proof cannot cover the choice of links that --robust makes"
              : "--proof needs --exact; for the relaxation's bound use --certificate");
    }
    if (flags.certificate != null && branches) {
      throw new UsageException(
          "a global search proves its bound by a tree, which --certificate cannot hold; use --proof, or --bound");
    }
    return bound || (flags.certificate != null && flags.solver().isEmpty())
        ? localizer.withBound()
        : localizer;
  }

  private static void writeCertificate(Localization result, Writer out) throws IOException {
    out.write("from,to,multiplier\n");
    for (Localization.Link link : result.links()) {
      out.write(
          Csv.text(link.from())
              + ","
              + Csv.text(link.to())
              + ","
              + Csv.number(link.multiplier())
              + "\n");
    }
  }

  private static List<String> doubtful(Localization result) {
    return result.network().sensors().stream()
        .filter(id -> result.verdict(id) != Verdict.LOCATED)
        .toList();
  }

  private static Map<String, Object> keys(Localization result, double rmsd) {
    Map<String, Object> keys = new LinkedHashMap<>();
    keys.put("sensors", result.network().sensors().size());
    keys.put("links", result.network().links());
    if (!Double.isNaN(rmsd)) {
      keys.put("rmsd", rmsd);
    }
    keys.put(
        "outliers",
        result.suspects().stream().map(link -> List.of(link.from(), link.to())).toList());
    keys.put("variance_factor", result.varianceFactor());
    result
        .offset()
        .ifPresent(
            offset -> {
              keys.put("offset", offset.value());
              keys.put("offset_sd", offset.deviation());
            });
    keys.put("read", result.network().reading());
    Map<String, String> reasons = new LinkedHashMap<>();
    for (String id : doubtful(result)) {
      reasons.put(id, result.reason(id));
    }
    keys.put("reasons", reasons);
    return keys;
  }

  private static String summary(Localization result, double rmsd) {
    List<String> lines = new ArrayList<>();
    Map<String, List<String>> byReason = new LinkedHashMap<>();
    for (String id : doubtful(result)) {
      byReason
          .computeIfAbsent(
              Sentences.word(result.verdict(id)) + ": " + result.reason(id),
              reason -> new ArrayList<>())
          .add(id);
    }
    byReason.forEach((reason, ids) -> lines.add("  " + firstFew(ids, ", ") + " " + reason));
    List<String> suspects =
        result.suspects().stream()
            .map(
                link ->
                    "  suspect link "
                        + link.from()
                        + " to "
                        + link.to()
                        + ": measured "
                        + Text.digits(link.measured(), 6)
                        + ", fitted "
                        + Text.digits(link.fitted(), 6))
            .toList();
    return Stream.of(
            "Read " + result.network().reading() + ".",
            firstFew(lines, "\n"),
            firstFew(suspects, "\n"),
            Sentences.localization(result, rmsd))
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining("\n"));
  }

  private static String firstFew(List<String> items, String separator) {
    return String.join(separator, items.subList(0, Math.min(LISTED, items.size())))
        + (items.size() > LISTED
            ? separator
                + (separator.equals("\n") ? "  " : "")
                + "and "
                + (items.size() - LISTED)
                + " more (see --json)"
            : "");
  }
}
