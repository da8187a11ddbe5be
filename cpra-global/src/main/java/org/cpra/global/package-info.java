/**
 * The solver {@code global}, and the places in it for a problem's own cuts, points and branching.
 */
package org.cpra.global;
