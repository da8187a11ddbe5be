/** What all commands that solve share: their options, their progress and their output. */
package org.cpra.cli.internal.solve;
