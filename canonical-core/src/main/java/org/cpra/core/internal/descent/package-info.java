/** From a relaxation's answer to a good feasible point, or to a proof that there is none. */
package org.cpra.core.internal.descent;
