/** Studies: their specs, their runs, the stored rows and the summaries. */
package org.cpra.cli.internal.study;
