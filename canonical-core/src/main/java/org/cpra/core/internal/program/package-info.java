/**
 * A problem as rows and ranges, the domain in which those ranges shrink, and the one propagator.
 * CPRA's other modules share it, but it is not published.
 */
package org.cpra.core.internal.program;
