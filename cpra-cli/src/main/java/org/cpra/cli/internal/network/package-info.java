/** The commands for sensor networks. */
package org.cpra.cli.internal.network;
