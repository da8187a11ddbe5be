/**
 * The contract between CPRA and a linear algebra library. Start at {@link org.cpra.linalg.Backend}.
 */
package org.cpra.linalg;
