/** A reader for each format of ranges and positions. */
package org.cpra.snl.internal.io;
