package org.cpra.examples.internal;

import java.util.List;

/**
 * A power grid. Powers are in units of its base power, and angles in radians. Buses are counted
 * from 0.
 */
record Grid(List<Bus> buses, List<Generator> generators, List<Line> lines) {
  /** Either end may be infinite. */
  record Range(double low, double high) {
    static final Range ALL = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** Its shunt has the admittance g + ib. A reference fixes the phase. */
  record Bus(
      String name,
      boolean isReference,
      double load,
      double reactiveLoad,
      double g,
      double b,
      Range voltage) {}

  /** The cost is a polynomial in the real power, with its constant first. */
  record Generator(int bus, Range real, Range reactive, List<Double> cost) {}

  /**
   * A π model, behind a transformer at its first end. The limit on its apparent power may be
   * infinite.
   */
  record Line(
      int from,
      int to,
      double resistance,
      double reactance,
      double charging,
      double ratio,
      double shift,
      double limit,
      Range angle) {}
}
