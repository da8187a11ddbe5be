package org.cpra.global;

/**
 * A further quadratic measure that is never negative on a node. A cut is only a name, from which
 * the checker builds it again for each node's box. So no cut, whoever proposes it, can make a bound
 * false. One that does not apply, such as the product with an infinite bound, is passed over.
 */
public sealed interface Cut {
  /**
   * The product of two facts (Sherali and Adams' RLT). Two bounds give McCormick's envelope.
   *
   * @param first one factor
   * @param second the other
   */
  record Product(Fact first, Fact second) implements Cut {}

  /**
   * 1 + sᵢsⱼyᵢyⱼ + sᵢsₖyᵢyₖ + sⱼsₖyⱼyₖ, for y the box scaled to [−1, 1]. It holds for continuous
   * variables too (Burer and Letchford, SIAM J. Optim. 20, 2009).
   *
   * @param i the first of three different variables
   * @param j the second
   * @param k the third
   * @param flipped the one among them whose s is −1; any other number for none
   */
  record Triangle(int i, int j, int k, int flipped) implements Cut {}

  /**
   * (x − k)(x − k − 1), as a whole variable never lies between two neighbours.
   *
   * @param variable the whole variable x
   * @param below the whole number k
   */
  record Split(int variable, double below) implements Cut {}

  /**
   * (x − t)², which is the tangent to x² at t.
   *
   * @param variable the variable x
   * @param at the point t
   */
  record Square(int variable, double at) implements Cut {}
}
