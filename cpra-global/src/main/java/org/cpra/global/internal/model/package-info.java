/** The problem as polynomials on monomials, its boxes, and what single rows imply for them. */
package org.cpra.global.internal.model;
