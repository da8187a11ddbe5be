/**
 * Keeps the work of a tree search on disk: the steps of its proof, and checkpoints. It knows
 * nothing of what a node or a step is. Max-cut shares it, but it is not published.
 */
package org.cpra.global.internal.store;
