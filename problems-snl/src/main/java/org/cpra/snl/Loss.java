package org.cpra.snl;

/** What is summed over the readings, with w = 1/sigma² and ℓ the distance between the positions. */
public enum Loss {
  /** ½w(ℓ − d)²: maximum likelihood under normal errors. */
  RANGE,
  /** ½w(ℓ² − d²)²: the paper's. */
  SQUARED
}
