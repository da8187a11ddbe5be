/**
 * A problem's exact coefficients, and what follows from them: its box, the worth of a point, and
 * its natural scale.
 */
package org.cpra.core.internal;
