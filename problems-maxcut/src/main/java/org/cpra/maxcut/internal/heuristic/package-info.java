/** Ways to find heavy cuts, none of which proves anything. */
package org.cpra.maxcut.internal.heuristic;
