/** Points, rigid motions, frames and the globe, with no notion of a network. */
package org.cpra.snl.internal.geometry;
