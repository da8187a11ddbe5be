package org.cpra.core;

import java.util.Optional;
import org.cpra.core.certify.Directed;
import org.cpra.core.internal.Growth;
import org.cpra.core.internal.PathPolynomial;

/** One measure's share of a separable V, for a weight w and a target t. */
enum Term {
  SQUARE {
    @Override
    Jet primal(double xi, double w, double t) {
      return new Jet(w * (xi - t) * (xi - t) / 2, w * (xi - t), w);
    }

    @Override
    Jet dual(double sigma, double w, double t) {
      return new Jet(sigma * (sigma / (2 * w) + t), sigma / w + t, 1 / w);
    }

    @Override
    double dualAbove(double sigma, double w, double t) {
      return Directed.addUp(
          Directed.multiplyUp(
              Math.abs(sigma), Directed.divideUp(Directed.divideUp(Math.abs(sigma), w), 2)),
          Directed.multiplyUp(sigma, t));
    }

    @Override
    Optional<PathPolynomial> above(PathPolynomial xi, double w, double t) {
      PathPolynomial miss = xi.plus(PathPolynomial.of(-t));
      return Optional.of(miss.times(miss).times(w).times(0.5));
    }
  },
  RANGE {
    @Override
    Jet primal(double xi, double w, double t) {
      double length = Math.sqrt(Math.max(xi, 0));
      // The slope is infinite where two points coincide.
      double safe = Math.max(length, COINCIDENT * t);
      return new Jet(
          xi < -COINCIDENT * t * t ? Double.POSITIVE_INFINITY : w * (length - t) * (length - t) / 2,
          w * (safe - t) / (2 * safe),
          w * t / (4 * safe * safe * safe));
    }

    @Override
    Jet dual(double sigma, double w, double t) {
      double room = w - 2 * sigma;
      double length = w * t / room;
      return new Jet(
          room > 0 ? length * t * sigma : Double.POSITIVE_INFINITY,
          length * length,
          4 * length * length / room);
    }

    @Override
    double dualAbove(double sigma, double w, double t) {
      double top = Directed.multiplyUp(Directed.multiplyUp(Directed.multiplyUp(sigma, w), t), t);
      double room = Directed.addDown(w, -2 * sigma);
      return room > 0 && Double.isFinite(room)
          ? Directed.divideUp(top, top > 0 ? room : Directed.addUp(w, -2 * sigma))
          : Double.POSITIVE_INFINITY;
    }

    @Override
    Optional<PathPolynomial> above(PathPolynomial xi, double w, double t) {
      return xi.trend() < 0 ? Optional.empty() : Optional.of(xi.times(w).times(0.5));
    }
  },
  EXPONENTIAL {
    @Override
    Jet primal(double xi, double w, double t) {
      double value = w * Math.exp(xi);
      return new Jet(value, value, value);
    }

    @Override
    Jet dual(double sigma, double w, double t) {
      double xi = Math.log(sigma / w);
      return new Jet(sigma > 0 ? sigma * (xi - 1) : Double.POSITIVE_INFINITY, xi, 1 / sigma);
    }

    @Override
    double dualAbove(double sigma, double w, double t) {
      return sigma > 0
          ? Directed.multiplyUp(
              sigma, Directed.addUp(Directed.logUp(Directed.divideUp(sigma, w)), -1))
          : Double.POSITIVE_INFINITY;
    }

    @Override
    Optional<PathPolynomial> above(PathPolynomial xi, double w, double t) {
      return xi.trend() > 0 ? Optional.empty() : Optional.of(PathPolynomial.ZERO);
    }
  },
  EQUALITY,
  INEQUALITY;

  // A length below this share of its range counts as zero.
  private static final double COINCIDENT = 1e-9;

  /** A value with its first two derivatives. */
  record Jet(double value, double slope, double curvature) {}

  Jet primal(double xi, double w, double t) {
    return new Jet(0, 0, 0);
  }

  Jet dual(double sigma, double w, double t) {
    return new Jet(this == INEQUALITY && sigma < 0 ? Double.POSITIVE_INFINITY : t * sigma, t, 0);
  }

  /** V*, rounded up, at a σ other than zero. */
  double dualAbove(double sigma, double w, double t) {
    return this == INEQUALITY && sigma < 0
        ? Double.POSITIVE_INFINITY
        : Directed.multiplyUp(t, sigma);
  }

  /** As {@link Growth#above}. */
  Optional<PathPolynomial> above(PathPolynomial xi, double w, double t) {
    return Optional.of(PathPolynomial.ZERO);
  }
}
