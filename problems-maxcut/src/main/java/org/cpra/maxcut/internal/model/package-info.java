/**
 * Weighted graphs, their components with the best cut and bound known, and their canonical form.
 */
package org.cpra.maxcut.internal.model;
