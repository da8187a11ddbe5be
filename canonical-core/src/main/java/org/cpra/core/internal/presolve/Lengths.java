package org.cpra.core.internal.presolve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.cpra.core.internal.Derivatives;
import org.cpra.core.internal.program.Program;
import org.cpra.core.internal.program.StatedBounds;

/**
 * The natural length of each variable around a centre. Each row suggests the step at which a
 * variable's terms match the row's others, and the median suggestion wins. Lengths found so far
 * count among those others, so they spread through homogeneous rows. The result scales with the
 * variables, and not with the rows.
 */
final class Lengths {
  // Each round carries lengths one row further.
  private static final int ROUNDS = 4;

  // An offset below this share of its target is rounding, and suggests nothing.

  private static final double ROUNDING = 1e-13;

  // A fit moves the centre onto some rows, whose suggestions then fall below this share of the
  // largest.
  private static final double FITTED_AWAY = 1e-3;

  private final Derivatives at;
  private final boolean fitted;
  private final Program program;
  private final Penalties penalties;
  private final double[] offsets;
  private final double[] slopes;
  private final double[] squares;
  private double[] lengths;

  private Lengths(Derivatives at, double[] blur, boolean fitted, Penalties penalties) {
    this.fitted = fitted;
    this.at = at;
    this.penalties = penalties;
    program = at.program;
    lengths = new double[program.variables];

    offsets = new double[program.measures.size() + 1];
    for (int k = 0; k < program.measures.size(); k++) {
      double offset = Math.abs(at.values.value(k) - penalties.targets()[k]);
      offsets[k] =
          Math.max(
              penalties.units()[k],
              offset > at.reach(k, blur) + ROUNDING * Math.abs(penalties.targets()[k])
                  ? offset
                  : 0);
    }
    squares = new double[at.slope.length];
    at.forEachCurvature(c -> squares[c.s()] += c.s() == c.t() ? Math.abs(c.value()) / 2 : 0);
    slopes = crossTerms(blur);
    Arrays.setAll(
        slopes,
        s ->
            Math.abs(at.slope[s]) > slopes[s] + squares[s] * blur[at.variable[s]]
                ? Math.abs(at.slope[s])
                : 0);
  }

  /**
   * Zero where nothing suggests a length. Bounds do not suggest any, as users often set them far
   * out; nor does what the centre's blur could explain.
   */
  static double[] around(
      Derivatives at, double[] blur, boolean fitted, Penalties penalties, double[] known) {
    Lengths state = new Lengths(at, blur, fitted, penalties);
    state.lengths = known.clone();
    for (int round = 0; round < ROUNDS; round++) {
      if (round == ROUNDS / 2) {
        state.seedProducts();
      }
      state.vote(known, round);
    }
    return state.lengths;
  }

  /** For each slot, its products with other variables at the given sizes. */
  private double[] crossTerms(double[] sizes) {
    double[] cross = new double[at.slope.length];
    at.forEachCurvature(
        c -> {
          if (c.s() != c.t()) {
            cross[c.s()] = Math.max(cross[c.s()], Math.abs(c.value()) * sizes[c.j()]);
            cross[c.t()] = Math.max(cross[c.t()], Math.abs(c.value()) * sizes[c.i()]);
          }
        });
    return cross;
  }

  private void vote(double[] known, int round) {
    double[] cross = crossTerms(lengths);
    double[] suggested = vertexDistances();
    double[] pushed = againstObjective();
    List<List<Double>> votes =
        IntStream.range(0, lengths.length).<List<Double>>mapToObj(i -> new ArrayList<>()).toList();
    for (int k = 0; k <= program.measures.size(); k++) {
      double[] largest = twoLargestTerms(k);
      for (int s = at.start[k];
          s < at.start[k + 1] && !StatedBounds.limitsOneVariable(program.measure(k));
          s++) {
        double others =
            k == program.measures.size()
                ? 0
                : Math.max(offsets[k], largest[ownTerm(s) == largest[0] ? 1 : 0]);
        double slope = slopes[s] + cross[s];
        double length =
            others > 0
                ? 2 * others / (slope + Math.sqrt(slope * slope + 4 * squares[s] * others))
                : suggested[s];
        length = Math.max(Double.isFinite(length) ? length : 0, pushed[s]);
        if (length > 0 && Double.isFinite(length)) {
          votes.get(at.variable[s]).add(length);
        }
      }
    }
    // After two rounds a length stands, or rows that disagree would push each other ever higher.
    Arrays.setAll(
        lengths,
        i ->
            known[i] > 0 || votes.get(i).isEmpty() || (round > 1 && lengths[i] > 0)
                ? lengths[i]
                : elect(votes.get(i)));
  }

  private double elect(List<Double> votes) {
    double least = fitted ? FITTED_AWAY * Collections.max(votes) : 0;
    return median(votes.stream().filter(vote -> vote >= least).toList());
  }

  private double ownTerm(int slot) {
    double length = lengths[at.variable[slot]];
    return length * (slopes[slot] + squares[slot] * length);
  }

  private double[] twoLargestTerms(int k) {
    double[] largest = new double[2];
    for (int s = at.start[k]; s < at.start[k + 1]; s++) {
      largest[1] = Math.max(largest[1], Math.min(largest[0], ownTerm(s)));
      largest[0] = Math.max(largest[0], ownTerm(s));
    }
    return largest;
  }

  /** For each slot, the step that changes one of the row's slopes by as much as it is. */
  private double[] vertexDistances() {
    double[] size = new double[slopes.length];
    double[] curvature = new double[slopes.length];
    at.forEachCurvature(
        c -> {
          for (int own : new int[] {c.s(), c.t()}) {
            if (squares[own] == 0 || c.s() == c.t()) {
              size[own] += slopes[c.s() + c.t() - own];
              curvature[own] += Math.abs(c.value());
            }
          }
        });
    Arrays.setAll(size, s -> size[s] == 0 ? 0 : size[s] / curvature[s]);
    return size;
  }

  /** For each slot of a square, how far the quadratic part can push its variable. */
  private double[] againstObjective() {
    double[] pull = new double[lengths.length];
    double[] bend = new double[lengths.length];
    for (int s = at.start[program.measures.size()]; s < slopes.length; s++) {
      pull[at.variable[s]] = slopes[s];
      bend[at.variable[s]] = squares[s];
    }
    double[] pushed = new double[slopes.length];
    for (int k = 0; k < program.measures.size(); k++) {
      for (int s = at.start[k];
          penalties.curvatures()[k] > 0 && penalties.units()[k] == 0 && s < at.start[k + 1];
          s++) {
        double second = penalties.curvatures()[k] * slopes[s] * slopes[s] / 2;
        double fourth = penalties.curvatures()[k] * squares[s] * squares[s] / 2;
        int i = at.variable[s];
        double length =
            Math.max(
                pull[i] == 0 ? 0 : Math.min(pull[i] / second, Math.cbrt(pull[i] / fourth)),
                bend[i] > second ? Math.sqrt(bend[i] / fourth) : 0);
        pushed[s] = Double.isFinite(length) ? length : 0;
      }
    }
    return pushed;
  }

  /** A product of two variables without lengths fixes only the product of theirs. */
  private void seedProducts() {
    for (int k = 0; k < program.measures.size(); k++) {
      for (Derivatives.Curvature c : at.curvatures(k)) {
        if (offsets[k] > 0 && lengths[c.i()] == 0 && lengths[c.j()] == 0) {
          lengths[c.i()] = Math.sqrt(offsets[k] / Math.abs(c.value()));
          lengths[c.j()] = lengths[c.i()];
        }
      }
    }
  }

  /** Of an even number, the geometric mean of the middle two. */
  static double median(List<Double> values) {
    double[] sorted = values.stream().mapToDouble(value -> value).sorted().toArray();
    return Math.sqrt(sorted[sorted.length / 2]) * Math.sqrt(sorted[(sorted.length - 1) / 2]);
  }
}
