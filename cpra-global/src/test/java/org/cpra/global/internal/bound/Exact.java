package org.cpra.global.internal.bound;

import static org.cpra.core.spi.Row.NONE;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.cpra.core.spi.Row;

/**
 * A polynomial of degree two in exact arithmetic. A monomial lists its variables in rising order.
 */
record Exact(Map<List<Integer>, BigDecimal> terms) {
  static Exact of(double constant) {
    return new Exact(Map.of(List.of(), new BigDecimal(constant)));
  }

  static Exact variable(int i) {
    return i == NONE ? of(1) : new Exact(Map.of(List.of(i), BigDecimal.ONE));
  }

  static Exact of(Row row, IntFunction<Exact> x) {
    Exact sum = of(row.constant()).plus(-1, of(row.limit()));
    for (int t = 0; t < row.size(); t++) {
      sum =
          sum.plus(
              row.value(t),
              x.apply(row.first(t)).times(row.second(t) == NONE ? of(1) : x.apply(row.second(t))));
    }
    return sum;
  }

  Exact plus(double weight, Exact other) {
    Map<List<Integer>, BigDecimal> sum = new HashMap<>(terms);
    other.terms.forEach(
        (key, value) -> sum.merge(key, value.multiply(new BigDecimal(weight)), BigDecimal::add));
    return new Exact(sum);
  }

  Exact times(Exact other) {
    Map<List<Integer>, BigDecimal> product = new HashMap<>();
    for (var a : terms.entrySet()) {
      for (var b : other.terms.entrySet()) {
        List<Integer> key =
            Stream.concat(a.getKey().stream(), b.getKey().stream()).sorted().toList();
        product.merge(key, a.getValue().multiply(b.getValue()), BigDecimal::add);
      }
    }
    return new Exact(product);
  }

  BigDecimal at(Integer... monomial) {
    return terms.getOrDefault(List.of(monomial), BigDecimal.ZERO);
  }

  /**
   * The least of each variable's parabola and of each product, for every y from −reach to reach.
   */
  BigDecimal least(double[] reach) {
    BigDecimal sum = at();
    for (int i = 0; i < reach.length; i++) {
      BigDecimal r = new BigDecimal(reach[i]);
      BigDecimal a = at(i, i).multiply(r);
      BigDecimal g = at(i).abs().multiply(r);
      sum =
          sum.add(
              g.compareTo(a.add(a)) < 0
                  ? g.multiply(g)
                      .negate()
                      .divide(a.multiply(BigDecimal.valueOf(4)), new MathContext(60))
                  : a.subtract(g));
      for (int j = 0; j < i; j++) {
        sum = sum.subtract(at(j, i).abs().multiply(r).multiply(new BigDecimal(reach[j])));
      }
    }
    return sum;
  }
}
