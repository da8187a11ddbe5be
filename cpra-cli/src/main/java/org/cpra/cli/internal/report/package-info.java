/** Outcomes as sentences, charts and self-contained pages. */
package org.cpra.cli.internal.report;
