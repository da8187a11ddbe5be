/** The back end {@code ejml}, in pure Java. */
package org.cpra.linalg.ejml.internal;
