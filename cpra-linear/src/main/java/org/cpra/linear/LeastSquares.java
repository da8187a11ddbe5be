package org.cpra.linear;

/** Finds the d that minimizes ‖JH d + h‖ at one iterate, for any h. */
interface LeastSquares {
  Direction solve(Blocks h);
}
