/**
 * The field's own search for the best fit: starts, unfolding, refinement and repair. It uses no
 * canonical solver and proves nothing. Start at {@code MultiStart}.
 */
package org.cpra.snl.internal.search;
