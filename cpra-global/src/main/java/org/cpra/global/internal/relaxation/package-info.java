/**
 * What the two relaxations of a node share: lifted rows, the relaxed point, and the separation of
 * cuts.
 */
package org.cpra.global.internal.relaxation;
