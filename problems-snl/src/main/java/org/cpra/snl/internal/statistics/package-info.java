/** What a fit's residuals say: the size of the noise, wild readings, and covariances. */
package org.cpra.snl.internal.statistics;
