/** The built-in cuts, heuristics and branching rules. They use only what is published. */
package org.cpra.global.internal.plugins;
