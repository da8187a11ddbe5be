/** The back end {@code la4j}, in pure Java. */
package org.cpra.linalg.la4j.internal;
