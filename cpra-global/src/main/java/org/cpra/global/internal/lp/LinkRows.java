package org.cpra.global.internal.lp;

import static org.cpra.core.spi.Row.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cpra.core.internal.program.Link;
import org.cpra.core.internal.program.Program;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Multipliers;
import org.cpra.global.internal.relaxation.LiftedRows;
import org.cpra.global.internal.relaxation.LinearForm;

/** The supporting planes by which a linear program knows the links. */
final class LinkRows {
  // A point is moved off a link by this share, so that a plane cuts it off.
  private static final double NUDGE = 1e-6;

  /** By the place of its row. */
  final Map<Integer, Link.Support> supports = new LinkedHashMap<>();

  private final LiftedRows rows;
  private final Program program;

  LinkRows(LiftedRows rows) {
    this.rows = rows;
    program = rows.frame.program;
  }

  /** Writes its row, if that says anything here. */
  boolean add(Link.Support support) {
    LinearForm row = form(support);
    boolean isUseful = Double.isFinite(row.constant + row.largest()) && row.largest() > 0;
    if (isUseful) {
      supports.put(rows.size(), support);
      rows.finish();
    }
    return isUseful;
  }

  private LinearForm form(Link.Support support) {
    LinearForm row = rows.begin();
    int[] variables = program.links().get(support.link()).variables();
    row.constant += support.limit();
    for (int t = 0; t < variables.length; t++) {
      row.substitute(
          variables[t], NONE, -support.weights()[t], rows.frame.centre, rows.frame.radius);
    }
    return row;
  }

  /** Adds a plane for each link that z misses by more than the tolerance, and returns the tries. */
  int separate(double[] z, double tolerance) {
    Frame frame = rows.frame;
    int tries = 0;
    for (int g = 0; g < program.links().size(); g++) {
      Link link = program.links().get(g);
      int[] variables = link.variables();
      double[] point = new double[variables.length];
      double[] units = new double[variables.length];
      for (int t = 0; t < point.length; t++) {
        point[t] = frame.box.clip(variables[t], frame.x(variables[t], z[variables[t]]));
        units[t] = frame.radius[variables[t]];
      }
      double excess = link.excess(point);
      if (!(Math.abs(excess) > tolerance * units[0] && program.gainsBy(link, excess))) {
        continue;
      }
      tries++;
      double[] weights = link.separate(point, units, frame.box).orElse(null);
      if (weights != null) {
        Link.Support support = new Link.Support(g, weights, link.most(weights, frame.box));
        LinearForm row = form(support);
        if (row.at(z) < -tolerance * row.largest()) {
          add(support);
        }
      }
    }
    return tries;
  }

  /** Those that hold each link's value at a feasible point, on the sides that matter. */
  static List<Link.Support> at(Frame frame, double[] x) {
    List<Link.Support> supports = new ArrayList<>();
    for (int g = 0; g < frame.program.links().size(); g++) {
      Link link = frame.program.links().get(g);
      int[] variables = link.variables();
      double[] units = Arrays.stream(variables).mapToDouble(i -> frame.radius[i]).toArray();
      for (int side = -1; side <= 1; side += 2) {
        double[] point = Arrays.stream(variables).mapToDouble(i -> x[i]).toArray();
        point[0] += side * NUDGE * (Math.abs(point[0]) + NUDGE * units[0]);
        if (side * link.excess(point) > 0 && frame.program.gainsBy(link, side)) {
          int number = g;
          link.separate(point, units, frame.box)
              .ifPresent(
                  weights ->
                      supports.add(
                          new Link.Support(number, weights, link.most(weights, frame.box))));
        }
      }
    }
    return supports;
  }

  void credit(Multipliers multipliers, double[] duals, double factor) {
    supports.forEach(
        (r, support) -> {
          if (duals[r] > 0) {
            multipliers.addSupport(support, duals[r] * factor / rows.get(r).scale());
          }
        });
  }
}
