/** Branch and bound. */
package org.cpra.maxcut.internal.exact;
