/** Where input comes from, and how its faults are told. */
package org.cpra.io;
