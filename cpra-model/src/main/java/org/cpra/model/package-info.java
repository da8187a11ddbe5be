/** Models with named variables, read from LP, MPS and QPLIB files, and their canonical form. */
package org.cpra.model;
