/** The command line: a class for each command, and what they share. Start at {@code Main}. */
package org.cpra.cli.internal;
