/**
 * The certificate of a node: its coordinates, its multipliers, and the checker that turns them into
 * a proved bound.
 */
package org.cpra.global.internal.bound;
