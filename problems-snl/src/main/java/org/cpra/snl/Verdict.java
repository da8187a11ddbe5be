package org.cpra.snl;

/** How far a node's position can be trusted. */
public enum Verdict {
  /** No other position was found that fits as well. */
  LOCATED,
  /** Another position, such as a mirror image, fits as well. */
  AMBIGUOUS,
  /** The node can move, or nothing ties it to the anchors. */
  UNDETERMINED
}
