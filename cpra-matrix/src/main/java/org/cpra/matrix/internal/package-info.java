/**
 * The potential reduction on the cliques of a chordal extension, and its steps that the dense form
 * shares. The global search solves its nodes with it too.
 */
package org.cpra.matrix.internal;
