package org.cpra.linalg.ejml.internal;

import org.cpra.linalg.Backend;
import org.cpra.linalg.Backends;
import org.cpra.linalg.conformance.BackendConformance;

class EjmlBackendTest extends BackendConformance {
  @Override
  protected Backend backend() {
    return Backends.named("ejml");
  }
}
