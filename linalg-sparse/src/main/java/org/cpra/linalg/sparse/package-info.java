/**
 * Sparse symmetric linear algebra for solvers: a pattern ({@link
 * org.cpra.linalg.sparse.Adjacency}), its values ({@link org.cpra.linalg.sparse.BlockMatrix}), its
 * analysis ({@link org.cpra.linalg.sparse.Symbolic}) and its factorization ({@link
 * org.cpra.linalg.sparse.Ldlt}); Krylov methods; and the array tools that they share. Arrays are
 * shared, never copied, unless a method says so.
 */
package org.cpra.linalg.sparse;
