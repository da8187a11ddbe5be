/** Problems and a solver, written as a user would write them: on the public classes alone. */
package org.cpra.examples.internal;
