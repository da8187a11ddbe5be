package org.cpra.core.internal.curve;

import java.util.List;
import java.util.Optional;
import org.cpra.core.Curve;

/** The stock functions that formulas call by name. */
public final class Curves {
  public static final Curve ABS = new Absolute();
  public static final Curve SQRT = new RealPower(0.5);
  public static final Curve EXP = new Exponential();
  public static final Curve LOG = new Logarithm(false);

  private Curves() {}

  public static List<Curve> all() {
    return List.of(
        ABS,
        SQRT,
        EXP,
        LOG,
        new Sine(),
        new Cosine(),
        new Tan(),
        new ArcSine(),
        new ArcCosine(),
        new ArcTangent(),
        new HyperbolicSine(),
        new HyperbolicCosine(),
        new HyperbolicTangent());
  }

  public static Optional<Curve> named(String name) {
    return all().stream().filter(curve -> curve.name().equals(name)).findFirst();
  }
}
