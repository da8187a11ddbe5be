package org.cpra.global.internal.search;

import org.cpra.core.Certificate;

/** A σ that has been checked, with at most the bound that it gave. */
record Stated(double bound, double[] checked) implements Certificate {
  @Override
  public double[] sigma() {
    return checked.clone();
  }
}
