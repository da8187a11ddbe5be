/**
 * A network as the algorithms see it: readings merged into a normalized range graph, and its parts.
 */
package org.cpra.snl.internal.model;
