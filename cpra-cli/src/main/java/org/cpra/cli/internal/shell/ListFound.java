package org.cpra.cli.internal.shell;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.cpra.core.ProblemFamily;
import org.cpra.core.Solver;
import org.cpra.linalg.Backend;
import org.cpra.linalg.Backends;
import picocli.CommandLine.Command;

/** {@code list}. */
@Command(description = "Show the problems, solvers and back ends found, with their parameters.")
public final class ListFound implements Action {
  @Override
  public int run(Console console) {
    console.out.print("Problems\n");
    ProblemFamily.all()
        .forEach(
            family -> row(console, family.name(), describe(new TreeMap<>(family.parameters()))));
    console.out.print("Solvers\n");
    Solver.all().forEach(solver -> row(console, solver.name(), describe(solver.parameters())));
    console.out.print("Back ends\n");
    for (Backend backend : Backends.all()) {
      String kind = backend.isNative() ? "native" : "Java";
      row(console, backend.name(), backend.load().map(why -> "cannot load: " + why).orElse(kind));
    }
    return ANSWER;
  }

  private static String describe(Map<String, String> parameters) {
    return parameters.entrySet().stream().map(Object::toString).collect(Collectors.joining(" "));
  }

  private static void row(Console console, String name, String detail) {
    console.out.print(
        String.format(Locale.ROOT, "  %-16s %s", name, detail).stripTrailing() + "\n");
  }
}
