/**
 * Writes proof files, from what it hears of a domain. No other package knows their text. Max-cut's
 * proofs share it, but it is not published.
 */
package org.cpra.global.internal.proof;
