package org.cpra.global.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Domain;
import org.cpra.core.internal.program.Program;
import org.cpra.core.spi.Row;
import org.cpra.global.internal.store.Packer;
import org.cpra.global.internal.store.Unpacker;
import org.cpra.linalg.sparse.Vectors;

/** Programs and boxes as bytes, each as its changes from an earlier one. */
final class PackedPrograms {
  private static final List<Role> ROLES = List.of(Role.PENALTY, Role.INEQUALITY, Role.EQUALITY);

  // A domain that is being filled has no observer to ask why.
  private static final Domain.Cause SAVED = new Domain.Cause() {};

  // A user's own V is known by its values here, to fewer digits than machines may differ in.
  private static final double[] SAMPLES = {-1.3, 0.2, 0.7, 2.9};

  private PackedPrograms() {}

  /** It changes with anything that a bound rests on. */
  static String digest(Program program) {
    return Packer.digest(
        out -> {
          write(program.objective, out);
          out.list(program.measures, row -> write(row, out));
          write(program.bounds, Box.open(program.variables), out.index(program.variables));
          out.indices(IntStream.range(0, program.variables).filter(program::isWhole).toArray());
          out.list(program.penalties(), term -> describe(term.function(), out.index(term.first())));
          out.list(
              program.links(),
              link ->
                  out.text(link.getClass().getSimpleName())
                      .indices(link.variables())
                      .numbers(link.constants()));
        });
  }

  private static void describe(CanonicalFunction term, Packer out) {
    out.index(term.size());
    term.formula()
        .ifPresentOrElse(
            formula -> out.text(formula.name()).list(formula.parameters(), out::number),
            () ->
                Arrays.stream(SAMPLES)
                    .forEach(x -> out.number((float) term.value(Vectors.filled(term.size(), x)))));
  }

  /** Its objective and rows, with none written that the earlier program has in the same place. */
  static void write(Program program, Program earlier, Packer out) {
    List<Row> old = rows(earlier);
    List<Row> rows = rows(program);
    out.index(rows.size());
    for (int r = 0; r < rows.size(); r++) {
      boolean isOld = r < old.size() && rows.get(r).equals(old.get(r));
      out.optional(Optional.of(rows.get(r)).filter(row -> !isOld), row -> write(row, out));
    }
  }

  static List<Row> readRows(Program earlier, Unpacker in) {
    List<Row> old = rows(earlier);
    List<Row> rows = new ArrayList<>();
    in.each(() -> rows.add(in.optional(() -> readRow(in)).orElseGet(() -> old.get(rows.size()))));
    return rows;
  }

  /** The objective comes first. */
  static List<Row> rows(Program program) {
    return Stream.concat(Stream.of(program.objective), program.rows.stream()).toList();
  }

  private static void write(Row row, Packer out) {
    out.index(row.size());
    for (int t = 0; t < row.size(); t++) {
      out.index(row.first(t)).index(row.second(t)).number(row.value(t));
    }
    out.index(row.measure())
        .index(ROLES.indexOf(row.role()))
        .number(row.constant())
        .number(row.limit());
  }

  private static Row readRow(Unpacker in) {
    Row.Builder row = new Row.Builder();
    in.each(() -> row.add(in.index(), in.index(), in.number()));
    return row.build(in.index(), ROLES.get(in.index()), in.number(), in.number());
  }

  static void write(Box box, Box outer, Packer out) {
    List<Integer> changed =
        IntStream.range(0, box.size())
            .filter(i -> box.lower(i) != outer.lower(i) || box.upper(i) != outer.upper(i))
            .boxed()
            .toList();
    out.list(changed, i -> out.index(i).number(box.lower(i)).number(box.upper(i)))
        .number(box.bound());
  }

  /** A domain that has begun with the outer box. */
  static Domain readBox(Program program, Box outer, Unpacker in) {
    Domain box = new Domain(program, outer);
    in.each(() -> box.narrow(in.index(), in.number(), in.number(), SAVED));
    box.raise(in.number(), SAVED);
    return box;
  }
}
