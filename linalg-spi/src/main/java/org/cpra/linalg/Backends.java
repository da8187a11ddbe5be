package org.cpra.linalg;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;

/** Finds the back ends on the class path. */
public final class Backends {
  private Backends() {}

  /** Every provider found, by name. None is loaded yet. */
  public static List<Backend> all() {
    List<Backend> found = new ArrayList<>();
    for (Backend backend : ServiceLoader.load(Backend.class)) {
      found.add(backend);
    }
    found.sort(Comparator.comparing(Backend::name));
    return List.copyOf(found);
  }

  /**
   * The provider of that name, loaded.
   *
   * @throws IllegalArgumentException if there is none, or it cannot run here
   */
  public static Backend named(String name) {
    List<Backend> all = all();
    for (Backend backend : all) {
      if (backend.name().equalsIgnoreCase(name)) {
        Optional<String> failure = backend.load();
        if (failure.isPresent()) {
          throw new IllegalArgumentException("back end " + name + " cannot load: " + failure.get());
        }
        return backend;
      }
    }
    throw new IllegalArgumentException(
        "unknown back end '"
            + name
            + "'; known: "
            + String.join(", ", all.stream().map(Backend::name).toList()));
  }
}
