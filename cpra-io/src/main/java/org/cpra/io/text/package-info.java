/**
 * What a problem module needs to read and write its own formats: {@link org.cpra.io.text.Table}
 * turns any delimited text into rows, and {@link org.cpra.io.text.Outputs} writes files safely.
 */
package org.cpra.io.text;
