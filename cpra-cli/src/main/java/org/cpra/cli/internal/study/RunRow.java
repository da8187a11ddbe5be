package org.cpra.cli.internal.study;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cpra.io.text.Csv;
import org.cpra.io.text.Numbers;

/** One run's row of results, by column. */
public record RunRow(Map<String, String> cells) {
  static final List<String> COLUMNS =
      List.of(
          "run",
          "problem",
          "instance",
          "solver",
          "settings",
          "backend_asked",
          "seed",
          "status",
          "backend",
          "n",
          "m",
          "iterations",
          "safeguard_steps",
          "seconds",
          "objective",
          "bound",
          "gap",
          "metrics",
          "message",
          "residuals",
          "cpra_version",
          "java_version",
          "machine",
          "finished");
  static final List<String> VERDICTS = List.of("infeasible", "unbounded");

  static final String HEADER = String.join(",", COLUMNS) + "\n";

  /**
   * From the columns that say what was run. A spreadsheet may have taken the stored one for a
   * number.
   */
  String id() {
    String seed = text("seed").replaceFirst("[.,]0+$", "");
    return digest(
        String.join(
                "\n",
                text("problem"),
                text("instance"),
                text("solver"),
                text("settings"),
                text("backend_asked"),
                seed)
            .getBytes(StandardCharsets.UTF_8));
  }

  static String digest(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes), 0, 8);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The digest of the input file, which follows the id; empty if the row has none. */
  String inputDigest() {
    return text("run").matches("\\w{16}-\\w{16}") ? text("run").substring(17) : "";
  }

  boolean hasFailed() {
    return text("status").equals("failed");
  }

  /** Whether its time says that it ended before the other did. */
  boolean isBefore(RunRow other) {
    return text("finished").endsWith("Z")
        && other.text("finished").endsWith("Z")
        && text("finished").compareTo(other.text("finished")) < 0;
  }

  String text(String column) {
    return cells.getOrDefault(column, "");
  }

  double number(String column) {
    return Numbers.parse(text(column));
  }

  /** A column of {@code name=value} words. */
  Map<String, String> pairs(String column) {
    Map<String, String> pairs = new TreeMap<>();
    for (String pair : text(column).split(" ", -1)) {
      int split = pair.lastIndexOf('=');
      if (split > 0) {
        pairs.put(pair.substring(0, split), pair.substring(split + 1));
      }
    }
    return pairs;
  }

  double metric(String name) {
    return Numbers.parse(pairs("metrics").getOrDefault(name, ""));
  }

  /** The answer's value in its problem's own terms; NaN without one. */
  double value() {
    return ownTerms().map(this::metric).orElse(number("objective"));
  }

  /** The proved bound in the same terms; NaN without one. */
  double bound() {
    return ownTerms()
        .filter(
            name ->
                pairs("metrics").containsKey(name + "_bound")
                    || metric(name) != number("objective"))
        .map(name -> metric(name + "_bound"))
        .orElse(number("bound"));
  }

  private Optional<String> ownTerms() {
    return Stream.of("value", "cut", "loss").filter(pairs("metrics")::containsKey).findFirst();
  }

  /** One of the verdicts, if it has one. Rows of earlier releases have it only in their message. */
  String status() {
    return VERDICTS.stream()
        .filter(verdict -> text("message").startsWith("the problem is " + verdict + ", as "))
        .findFirst()
        .orElse(text("status"));
  }

  boolean maximizes() {
    return pairs("metrics").containsKey("cut") || metric("sense") < 0;
  }

  /** Whether the method ended by solving its own equations, or with a verdict. */
  boolean isConverged() {
    return List.of("optimal", "critical_point", "duality_gap").contains(status())
        || VERDICTS.contains(status());
  }

  String instance() {
    return (text("problem") + " " + text("instance")).strip();
  }

  String configuration() {
    return String.join(
            " ",
            text("solver"),
            text("settings"),
            text("backend_asked").equals("auto") ? "" : text("backend_asked"))
        .replace("  ", " ")
        .strip();
  }

  /** Always a single line, so that a torn write is known by its missing line end. */
  String line(List<String> columns, String delimiter) {
    return columns.stream()
        .map(this::text)
        .map(
            cell ->
                Numbers.isNumber(cell) && cell.matches("[-+.\\dEe]+")
                    ? cell
                    : Csv.text(cell.replaceAll("\\p{Cc}", " ")))
        .collect(Collectors.joining(delimiter, "", "\n"));
  }

  /** The mean of the values that are known. */
  static double mean(List<RunRow> rows, ToDoubleFunction<RunRow> value) {
    return rows.stream().mapToDouble(value).filter(Double::isFinite).average().orElse(Double.NaN);
  }
}
