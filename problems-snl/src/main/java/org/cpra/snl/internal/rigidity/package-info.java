/** Which nodes the ranges determine: the verdicts. Start at {@code Localizability}. */
package org.cpra.snl.internal.rigidity;
