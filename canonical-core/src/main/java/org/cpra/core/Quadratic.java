package org.cpra.core;

import java.util.Arrays;
import org.cpra.linalg.sparse.IntList;
import org.cpra.linalg.sparse.Vectors;

/**
 * An immutable sparse quadratic ½xᵀCx − bᵀx + e. In a problem with several {@link
 * CanonicalProblem#copies}, C's indices are those of G₀, while b's run over all variables.
 */
public final class Quadratic {
  private final int[] rows;
  private final int[] columns;
  private final double[] values;
  private final double constant;

  // Entries of C and of b share the lists; one of b has this column.
  private static final int LINEAR = -1;

  private Quadratic(Builder builder) {
    rows = builder.rows.toArray();
    columns = builder.columns.toArray();
    values = Arrays.copyOf(builder.values, rows.length);
    constant = builder.constant;
  }

  /** ½xᵀCx − bᵀx + e from dense data; C is replaced by its symmetric part. */
  public static Quadratic of(double[][] c, double[] b, double e) {
    if (c.length != b.length || Arrays.stream(c).anyMatch(row -> row.length != b.length)) {
      throw new IllegalArgumentException(
          "C must be " + b.length + " by " + b.length + ", as b has that many entries");
    }
    Builder builder = builder().constant(e);
    for (int i = 0; i < b.length; i++) {
      builder.b(i, b[i]);
      for (int j = 0; j <= i; j++) {
        builder.c(i, j, (c[i][j] + c[j][i]) / 2);
      }
    }
    return builder.build();
  }

  /** (aᵀx)². */
  public static Quadratic squareOf(double... a) {
    Builder builder = builder();
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j <= i; j++) {
        builder.c(i, j, 2 * a[i] * a[j]);
      }
    }
    return builder.build();
  }

  /** ‖x − centre‖². */
  public static Quadratic squaredDistanceTo(double... centre) {
    Builder builder = builder().constant(Vectors.dot(centre, centre));
    for (int i = 0; i < centre.length; i++) {
      builder.c(i, i, 2).b(i, 2 * centre[i]);
    }
    return builder.build();
  }

  /** Starts from zero. */
  public static Builder builder() {
    return new Builder();
  }

  /** Receives the parts of a quadratic. Repeated ones add up. */
  public interface Visitor {
    /** The entry of C at both (i, j) and (j, i). */
    void c(int i, int j, double value);

    /** An entry of b. */
    void b(int i, double value);
  }

  /** Passes each non-zero of C and b to the visitor. */
  public void accept(Visitor visitor) {
    for (int t = 0; t < values.length; t++) {
      if (columns[t] == LINEAR) {
        visitor.b(rows[t], values[t]);
      } else {
        visitor.c(rows[t], columns[t], values[t]);
      }
    }
  }

  /** Whether C and b have no entries. */
  public boolean isConstant() {
    return values.length == 0;
  }

  /** The constant e. */
  public double constant() {
    return constant;
  }

  /** A multiple of this, plus a further constant. */
  Quadratic times(double factor, double plus) {
    Builder multiple = builder().constant(factor * constant).constant(plus);
    for (int t = 0; t < values.length; t++) {
      multiple.add(rows[t], columns[t], factor * values[t]);
    }
    return multiple.build();
  }

  /** Collects the non-zeros; repeated ones add up. */
  public static final class Builder {
    private final IntList rows = new IntList();
    private final IntList columns = new IntList();
    private double[] values = new double[4];
    private double constant;

    private Builder() {}

    /** Adds to C at (i, j) and, off the diagonal, at (j, i). */
    public Builder c(int i, int j, double value) {
      return add(i, index(j), value);
    }

    /** Adds to b, which enters with a minus sign. */
    public Builder b(int i, double value) {
      return add(i, LINEAR, value);
    }

    /** Adds to e. */
    public Builder constant(double value) {
      constant += finite(value);
      return this;
    }

    /** The quadratic so far. */
    public Quadratic build() {
      return new Quadratic(this);
    }

    private Builder add(int row, int column, double value) {
      if (finite(value) != 0) {
        if (rows.size() == values.length) {
          values = Arrays.copyOf(values, 2 * values.length);
        }
        values[rows.size()] = value;
        rows.add(index(row));
        columns.add(column);
      }
      return this;
    }

    private static int index(int index) {
      if (index < 0) {
        throw new IllegalArgumentException("negative index " + index);
      }
      return index;
    }

    private static double finite(double value) {
      if (!Double.isFinite(value)) {
        throw new IllegalArgumentException("a coefficient is " + value);
      }
      return value;
    }
  }
}
