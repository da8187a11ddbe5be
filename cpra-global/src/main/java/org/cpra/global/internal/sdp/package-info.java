/**
 * The semidefinite relaxation of a node, with one cone for each clique, and the first-order method
 * that solves it.
 */
package org.cpra.global.internal.sdp;
