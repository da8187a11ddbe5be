/** Max-cut, and QUBO and Ising models solved as cuts. Start at {@link org.cpra.maxcut.MaxCut}. */
package org.cpra.maxcut;
