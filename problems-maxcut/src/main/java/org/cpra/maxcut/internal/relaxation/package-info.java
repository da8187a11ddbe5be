/**
 * The semidefinite relaxation: solving it, rounding it, and finding inequalities that tighten it.
 */
package org.cpra.maxcut.internal.relaxation;
