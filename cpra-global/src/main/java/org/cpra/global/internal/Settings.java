package org.cpra.global.internal;

import java.util.List;
import java.util.stream.Stream;
import org.cpra.core.spi.Parameters;

/** What a study can switch off or set, as the manual's page on the global solver explains it. */
public record Settings(Parameters parameters) {
  /** The built-in separators, heuristics and branching rules, each in the order of their turns. */
  public static final List<String> CUTS =
      List.of("envelopes", "tangents", "splits", "row-products", "triangles");

  public static final List<String> HEURISTICS = List.of("relaxed-point", "diving", "exchange");
  public static final List<String> RULES =
      List.of("open-ranges", "fractional", "violation", "widest");
  private static final List<String> STEPS =
      List.of(
          "propagation",
          "shrinking",
          "sums-of-squares",
          "lattice",
          "ellipsoid",
          "root-dual",
          "interior");
  private static final List<String> FOR_WHOLE =
      List.of(
          "probing",
          "tightening",
          "covers",
          "rounding",
          "gomory",
          "perspective",
          "flowers",
          "plunging",
          "pump",
          "zoom",
          "undercover",
          "neighbourhoods");

  public static Parameters defaults() {
    Parameters all =
        new Parameters().choice("relaxation", Parameters.AUTO, "linear", "semidefinite");
    for (String name :
        Stream.of(CUTS, HEURISTICS, RULES, STEPS, FOR_WHOLE).flatMap(List::stream).toList()) {
      all = all.choice(name, "on", "off");
    }
    return all.count("starts", "8")
        .count("cut-rounds", "50")
        .count("root-rounds", "80")
        .count("node-rounds", "25")
        .number("cut-tolerance", "0.001", 0, 1)
        .number("tailing", "0.1", 0, 1)
        .number("descent-share", "0.3", 0, 1)
        .count("probes", "6")
        .count("reliable", "2")
        .number("pull", "0.25", 0, 1);
  }

  public boolean has(String name) {
    return parameters.is(name, "on");
  }

  public boolean allows(String relaxation) {
    return parameters.is("relaxation", Parameters.AUTO) || parameters.is("relaxation", relaxation);
  }

  public int count(String name) {
    return (int) get(name);
  }

  public double get(String name) {
    return parameters.get(name);
  }
}
