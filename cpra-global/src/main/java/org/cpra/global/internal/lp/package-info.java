/** The linear relaxation of a node, which goes on from its parent's basis. */
package org.cpra.global.internal.lp;
