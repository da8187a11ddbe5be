package org.cpra.model.internal;

import static org.cpra.core.spi.Row.NONE;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.cpra.core.spi.Row;

/** Finds the constraints and the bounds that a point meets with nothing to spare. */
public final class Binding {
  // The share of a row's largest term that counts as nothing.
  private static final double NOTHING = 1e-6;

  private Binding() {}

  /** Each with its limit. The point has the further variables too. */
  public static Map<String, Double> at(Draft draft, double[] x) {
    Map<String, Double> limits = new LinkedHashMap<>();
    for (int k = 0; k < draft.constraints(); k++) {
      Draft.Body body = draft.rows.get(k);
      Row row = body.toRow();
      double largest = Math.abs(row.constant());
      for (int t = 0; t < row.size(); t++) {
        largest =
            Math.max(
                largest,
                Math.abs(
                    row.value(t)
                        * x[row.first(t)]
                        * (row.second(t) == NONE ? 1 : x[row.second(t)])));
      }
      String name =
          body.name.isEmpty() || limits.containsKey(body.name)
              ? "constraint " + (k + 1)
              : body.name;
      met(row.at(x), body.lower, body.upper, largest)
          .ifPresent(limit -> limits.put(name, limit + body.shift));
    }
    for (Draft.Declaration variable : draft.variables.subList(0, draft.stated())) {
      double value = x[variable.index];
      if (!variable.isBit()) {
        met(value, variable.lower, variable.upper, Math.abs(value))
            .ifPresent(
                limit ->
                    limits.put(
                        (limit == variable.lower ? "lower" : "upper")
                            + " bound of "
                            + variable.name,
                        limit));
      }
    }
    return limits;
  }

  private static OptionalDouble met(double value, double lower, double upper, double size) {
    return DoubleStream.of(lower, upper)
        .filter(
            limit -> lower == upper || Math.abs(value - limit) <= NOTHING * Math.max(size, NOTHING))
        .findFirst();
  }
}
