/**
 * Rows that whole variables imply on the root's box. Each is a lemma whose limit is checked, so the
 * searches for them here are not trusted.
 */
package org.cpra.global.internal.cuts;
