/**
 * The kit for a solver's author. A solve opens a {@link org.cpra.core.spi.SolveContext}, reads a
 * {@link org.cpra.core.spi.CompiledProblem}, iterates (by {@link
 * org.cpra.core.spi.PotentialReduction}, if that suits), hands its σ to a {@link
 * org.cpra.core.certify.CertificateSearch}, and ends with a {@link
 * org.cpra.core.spi.ResultBuilder}.
 */
package org.cpra.core.spi;
