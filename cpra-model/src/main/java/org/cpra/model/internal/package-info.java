/** The readers of model files, and what they fill in. Not for use outside this module. */
package org.cpra.model.internal;
