package org.cpra.cli.internal.solve;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.cpra.cli.internal.shell.UsageException;
import org.cpra.io.Input;
import org.cpra.model.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how a file is read. */
public final class InputFlags {
  @Option(
      names = "--columns",
      paramLabel = "ROLE=COLUMN",
      split = ",",
      description =
          "Name a table's columns by heading or place, as in from=1,to=2,weight=cost. The column 'none' leaves a role empty.")
  public List<String> columns = new ArrayList<>();

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The input's code page, such as windows-1251.")
  @Nullable Charset encoding;

  /** Reads a graph or a binary model, which almost any table could pass for. */
  public <T> T entries(Path path, Function<Input, T> reader) {
    if (columns.isEmpty()) {
      Content.refuse(path, Content.POSITIONS, Content.MAT, Content.PROOF);
    }
    return Content.read(
        path,
        () -> reader.apply(table(path)),
        Content.GRAPH,
        Content.QUBO,
        Content.ISING,
        Content.EDGES,
        Content.RANGES);
  }

  public Model model(Path path) {
    if (!columns.isEmpty()) {
      throw new UsageException("a model file has no columns to name");
    }
    return Content.read(path, () -> Model.read(plain(path)), Content.MODEL);
  }

  /** A file whose columns are not named. */
  public Input plain(Path path) {
    return encoding == null ? Input.of(path) : Input.of(path).withEncoding(encoding);
  }

  public Input table(Path path) {
    return table(path, role -> true);
  }

  /**
   * With the roles that pass the test. A role alone stands for the column at its own place in the
   * list, and "-" for none.
   */
  public Input table(Path path, Predicate<String> belongs) {
    Map<String, String> places = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      String[] parts = columns.get(i).split("=", 2);
      String role = parts[0].strip().toLowerCase(Locale.ROOT);
      if (!role.matches("[-_]?")
          && belongs.test(role)
          && places.put(role, parts.length > 1 ? parts[1].strip() : Integer.toString(i + 1))
              != null) {
        throw new UsageException("--columns names " + role + " twice");
      }
    }
    return plain(path).withColumns(places);
  }
}
