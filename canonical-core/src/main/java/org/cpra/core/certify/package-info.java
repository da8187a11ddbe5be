/**
 * Where bounds and the word "optimal" come from: the one checker of certificates, the one search
 * for a certificate near a given σ, and the one test of optimality.
 */
package org.cpra.core.certify;
