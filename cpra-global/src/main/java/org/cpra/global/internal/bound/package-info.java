/**
 * How a node gets its bound: the cutting-plane loop, and the checker that trusts no relaxation.
 * Max-cut's search shares it, but it is not published.
 */
package org.cpra.global.internal.bound;
