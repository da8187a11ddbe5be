package org.cpra.cli.internal.model;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.cpra.core.Start;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.cpra.io.text.Csv;
import org.cpra.io.text.Numbers;
import org.cpra.io.text.Source;
import org.cpra.io.text.Table;
import org.cpra.model.Model;

/** Reads a solution file, whole or in part, as a start. */
final class StartFile {
  private StartFile() {}

  static Start read(Input input, Model model, Consumer<String> warnings) {
    Set<String> names = new HashSet<>(model.variables());
    Map<String, Double> values = new HashMap<>();
    try (Source source = new Source(input)) {
      Table table = new Table(source, 2, warnings);
      for (boolean isFirst = true; table.next(); isFirst = false) {
        String name =
            names.contains(Csv.unguard(table.text(0))) ? Csv.unguard(table.text(0)) : table.text(0);
        if (IntStream.range(2, table.size()).anyMatch(c -> !table.text(c).isEmpty())) {
          throw table.error("expected two columns: a variable and its value");
        }
        if (table.text(1).equalsIgnoreCase("value")
            || (isFirst && Double.isNaN(table.numberOrNaN(1)) && !names.contains(name))) {
          continue;
        }
        if (!names.contains(name)) {
          throw table.error("the model has no variable " + Table.quote(name));
        }
        if (!Numbers.isMissing(table.text(1))
            && values.put(name, table.number(1, "value")) != null) {
          throw table.error(Table.quote(name) + " is given twice");
        }
      }
    }
    if (values.isEmpty()) {
      throw new InputException(input.name(), "it gives no variable a value");
    }
    return model.start(values);
  }
}
