package org.cpra.linalg.openblas.internal;

import org.cpra.linalg.Backend;
import org.cpra.linalg.Backends;
import org.cpra.linalg.conformance.BackendConformance;

class OpenBlasBackendTest extends BackendConformance {
  @Override
  protected Backend backend() {
    return Backends.named("openblas");
  }
}
