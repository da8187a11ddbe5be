package org.cpra.core.internal;

import org.cpra.core.Status;

/** Why an iteration ended, before any certificate is weighed. */
public record Ending(Status status, String message, int iterations, int safeguardSteps) {}
