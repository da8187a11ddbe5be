/** What every command needs: its streams, its help, its values and its failures. */
package org.cpra.cli.internal.shell;
