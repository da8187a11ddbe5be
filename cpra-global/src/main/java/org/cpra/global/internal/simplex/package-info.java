/** A sparse simplex method. It knows no problem, and nothing that it finds is trusted. */
package org.cpra.global.internal.simplex;
