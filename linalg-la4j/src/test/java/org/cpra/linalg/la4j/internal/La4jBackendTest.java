package org.cpra.linalg.la4j.internal;

import org.cpra.linalg.Backend;
import org.cpra.linalg.Backends;
import org.cpra.linalg.conformance.BackendConformance;

class La4jBackendTest extends BackendConformance {
  @Override
  protected Backend backend() {
    return Backends.named("la4j");
  }
}
