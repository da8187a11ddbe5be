/** A reader for each format of graphs and models. {@code GraphFormats} tells them apart. */
package org.cpra.maxcut.internal.io;
