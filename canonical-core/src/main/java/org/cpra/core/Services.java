package org.cpra.core;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.Function;

/** Finds named implementations on the class path. */
final class Services {
  private Services() {}

  static <T> List<T> all(Class<T> type, Function<T, String> name) {
    List<T> found = new ArrayList<>();
    for (T service : ServiceLoader.load(type)) {
      found.add(service);
    }
    found.sort(Comparator.comparing(name));
    return List.copyOf(found);
  }

  static <T> T named(Class<T> type, Function<T, String> name, String kind, String wanted) {
    List<T> all = all(type, name);
    for (T service : all) {
      if (name.apply(service).equalsIgnoreCase(wanted)) {
        return service;
      }
    }
    throw new IllegalArgumentException(
        "unknown "
            + kind
            + " '"
            + wanted
            + "'; on the class path: "
            + (all.isEmpty() ? "none" : String.join(", ", all.stream().map(name).toList())));
  }
}
