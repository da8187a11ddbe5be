/** The one tree search, for any kind of node. */
package org.cpra.global.tree;
