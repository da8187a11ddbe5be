/** The search itself: the root, the dives below it, branching, points, and the result. */
package org.cpra.global.internal.search;
