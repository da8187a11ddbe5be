package org.cpra.core.internal;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.CanonicalFunction.Role;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Quadratic;
import org.cpra.core.certify.Enclosures;
import org.cpra.linalg.sparse.IntList;
import org.jspecify.annotations.Nullable;

/**
 * A problem's quadratics entry by entry, as it gave them: nothing has been added up or rounded.
 * Rows 0 to m − 1 are the measures, and row m is the quadratic part. An entry is a term v·xᵢ,
 * v·xᵢxⱼ or ½v·xᵢ², so b's sign is already turned. With several copies, a product's indices are
 * nodes.
 */
public final class Coefficients {
  /** The column of a term v·xᵢ. */
  public static final int LINEAR = -1;

  public final int variables;
  public final int copies;
  public final int measures;
  public final int[] start;
  public final int[] row;
  public final int[] column;
  public final double[] value;
  public final double[] constant;
  public final Role[] roles;

  /** A constraint's right-hand side; zero for the other rows. */
  public final double[] limit;

  private final boolean[] whole;
  private @Nullable Coefficients scalar;
  private @Nullable Box box;

  public static Coefficients of(CanonicalProblem problem) {
    return problem instanceof BuiltProblem built ? built.coefficients() : read(problem);
  }

  static Coefficients read(CanonicalProblem problem) {
    CanonicalFunction function = problem.function();
    int m = function.size();
    Role[] roles = new Role[m + 1];
    Arrays.setAll(roles, k -> k < m ? function.role(k) : Role.PENALTY);
    double[] limit = new double[m + 1];
    if (Arrays.stream(roles).anyMatch(role -> role != Role.PENALTY)) {
      double[] targets = function.conjugateGradient(function.interior());
      Arrays.setAll(limit, k -> roles[k] == Role.PENALTY ? 0 : targets[k]);
    }
    boolean[] whole = new boolean[problem.variables()];
    for (int i = 0; i < whole.length; i++) {
      whole[i] = problem.isWhole(i);
    }
    return new Coefficients(
        problem.copies(),
        whole,
        roles,
        limit,
        k -> k < m ? problem.measure(k) : problem.quadraticPart());
  }

  private Coefficients(
      int copies, boolean[] whole, Role[] roles, double[] limit, IntFunction<Quadratic> rows) {
    this.copies = copies;
    this.whole = whole;
    this.roles = roles;
    this.limit = limit;
    variables = whole.length;
    measures = roles.length - 1;
    start = new int[measures + 2];
    constant = new double[measures + 1];
    Collector entries = new Collector();
    for (int k = 0; k <= measures; k++) {
      Quadratic quadratic = rows.apply(k);
      quadratic.accept(entries);
      constant[k] = quadratic.constant();
      start[k + 1] = entries.rows.size();
    }
    row = entries.rows.toArray();
    column = entries.columns.toArray();
    value = Arrays.copyOf(entries.values, row.length);
  }

  /** The same with one copy, so that every index is a variable's. */
  public synchronized Coefficients scalar() {
    if (scalar == null) {
      scalar = copies == 1 ? this : new Coefficients(1, whole, roles, limit, this::expanded);
    }
    return scalar;
  }

  private Quadratic expanded(int k) {
    Quadratic.Builder quadratic = Quadratic.builder().constant(constant[k]);
    for (int t = start[k]; t < start[k + 1]; t++) {
      if (column[t] == LINEAR) {
        quadratic.b(row[t], -value[t]);
      }
      for (int c = 0; column[t] != LINEAR && c < copies; c++) {
        quadratic.c(row[t] * copies + c, column[t] * copies + c, value[t]);
      }
    }
    return quadratic.build();
  }

  /** A box that holds every feasible point. */
  public synchronized Box box() {
    if (box == null) {
      box = BoxPropagation.of(scalar());
    }
    return box;
  }

  public boolean isWhole(int i) {
    return whole[i];
  }

  public boolean isConstraint(int k) {
    return roles[k] != Role.PENALTY;
  }

  public boolean isLinear(int k) {
    for (int t = start[k]; t < start[k + 1]; t++) {
      if (column[t] != LINEAR) {
        return false;
      }
    }
    return true;
  }

  /** For each node, whether any row has a product with it. */
  public boolean[] curved() {
    boolean[] curved = new boolean[variables / copies];
    for (int t = 0; t < row.length; t++) {
      if (column[t] != LINEAR) {
        curved[row[t]] = true;
        curved[column[t]] = true;
      }
    }
    return curved;
  }

  /** Whether row k is an inequality with one linear term. */
  public boolean isBound(int k) {
    return roles[k] == Role.INEQUALITY
        && start[k + 1] == start[k] + 1
        && column[start[k]] == LINEAR;
  }

  /** Each row at x, less its limit. */
  public Enclosures values(double[] x) {
    Enclosures values = new Enclosures(measures + 1);
    for (int k = 0; k <= measures; k++) {
      values.add(k, constant[k]);
      values.add(k, -limit[k]);
      for (int t = start[k]; t < start[k + 1]; t++) {
        addTerm(values, k, row[t], column[t], value[t], x, copies);
      }
    }
    return values;
  }

  static void addTerm(Enclosures sums, int k, int i, int j, double v, double[] x, int copies) {
    if (j == LINEAR) {
      sums.add(k, v, x[i]);
    }
    for (int c = 0; j != LINEAR && c < copies; c++) {
      sums.add(k, i == j ? v / 2 : v, x[i * copies + c], x[j * copies + c]);
    }
  }

  private static final class Collector implements Quadratic.Visitor {
    final IntList rows = new IntList();
    final IntList columns = new IntList();
    double[] values = new double[16];

    @Override
    public void c(int i, int j, double entry) {
      if (rows.size() == values.length) {
        values = Arrays.copyOf(values, 2 * values.length);
      }
      values[rows.size()] = entry;
      rows.add(i);
      columns.add(j);
    }

    @Override
    public void b(int i, double entry) {
      c(i, LINEAR, -entry);
    }
  }
}
