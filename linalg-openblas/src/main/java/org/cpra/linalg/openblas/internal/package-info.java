/** The back end {@code openblas}, for heavy dense work in native code. */
package org.cpra.linalg.openblas.internal;
