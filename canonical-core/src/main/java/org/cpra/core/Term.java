package org.cpra.core;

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
  },
  RANGE {
    @Override
    Jet primal(double xi, double w, double t) {
      double length = Math.sqrt(Math.max(xi, 0));
      // The slope is infinite where two points coincide.
      double safe = Math.max(length, COINCIDENT * t);
      return new Jet(
          w * (length - t) * (length - t) / 2,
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
}
