/** The commands for model files, and the one that checks any proof. */
package org.cpra.cli.internal.model;
