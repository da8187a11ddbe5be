/**
 * The linear relaxation of a node, and the simplex method that solves it from its parent's basis.
 */
package org.cpra.global.internal.lp;
