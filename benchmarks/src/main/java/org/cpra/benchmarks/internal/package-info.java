/** Whole-process comparisons with peers, and kernels under JMH. */
package org.cpra.benchmarks.internal;
