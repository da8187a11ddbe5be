/** The commands for graphs, QUBOs and Ising models. */
package org.cpra.cli.internal.cut;
