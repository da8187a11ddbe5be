package org.cpra.core;

/**
 * One report from a running solve. A value that is not known is NaN.
 *
 * @param stage the method, or the part of it, that is running
 * @param iteration the count within the stage
 * @param seconds the time since the solve began
 * @param objective the value at the current iterate, which may be that of a relaxation
 * @param bound a bound from a checked certificate
 * @param residual the quantity that the stage drives to zero
 */
public record Progress(
    String stage, int iteration, double seconds, double objective, double bound, double residual) {}
