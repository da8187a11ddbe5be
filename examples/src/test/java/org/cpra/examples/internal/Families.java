package org.cpra.examples.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cpra.examples.internal.Formula.Form;
import org.cpra.examples.internal.Formula.Kind;
import org.cpra.examples.internal.Formula.Term;

/**
 * Seeded problems of 1 to 5 variables, with data in eighths, each feasible at a known point and
 * bounded.
 */
final class Families {
  enum Family {
    SQUARES,
    EXPONENTIALS,
    LOG_SUM_EXP,
    EQUALITIES,
    INEQUALITIES,
    POLYTOPES
  }

  enum Variant {
    PLAIN,
    RESCALED,
    SHIFTED,
    DEGENERATE
  }

  /**
   * A problem as the solvers get it, and the well-scaled one that it is: z = scale × x + shift, and
   * P × factor.
   */
  record Case(
      String name,
      Formula plain,
      double[] witness,
      Formula given,
      double[] scale,
      double[] shift,
      double factor) {
    double[] toPlain(double[] z) {
      return IntStream.range(0, z.length).mapToDouble(i -> (z[i] - shift[i]) / scale[i]).toArray();
    }

    double[] toGiven(double[] x) {
      return IntStream.range(0, x.length).mapToDouble(i -> scale[i] * x[i] + shift[i]).toArray();
    }
  }

  private final SplittableRandom random;
  private final int n;
  private final double[] witness;
  private final boolean degenerate;
  private final List<Term> terms = new ArrayList<>();

  private Families(long seed, boolean degenerate) {
    random = new SplittableRandom(seed);
    n = 1 + random.nextInt(5);
    witness = vector(1);
    this.degenerate = degenerate;
  }

  /** The family and the variant cycle with the seed. */
  static Case create(long seed, double largestShift) {
    Family family = Family.values()[(int) (seed % 6)];
    Variant variant = Variant.values()[(int) (seed / 6 % 4)];
    Families maker = new Families(seed, variant == Variant.DEGENERATE);
    SplittableRandom random = maker.random;
    Formula plain = maker.formula(family);
    DoubleSupplier factors =
        () -> variant == Variant.RESCALED ? Math.pow(10, random.nextDouble(-10, 10)) : 1;
    double[] scale = DoubleStream.generate(factors).limit(maker.n).toArray();
    double[] shift =
        DoubleStream.generate(
                () ->
                    variant == Variant.SHIFTED
                        ? Math.rint(Math.pow(largestShift, random.nextDouble(0.3, 1)))
                            * (random.nextBoolean() ? 1 : -1)
                        : 0)
            .limit(maker.n)
            .toArray();
    double factor = factors.getAsDouble();
    return new Case(
        family + " " + variant + " " + seed,
        plain,
        maker.witness,
        plain.moved(scale, shift, factor, factors),
        scale,
        shift,
        factor);
  }

  private Formula formula(Family family) {
    // Without a linear term, the optima come in mirror pairs and G is singular.
    boolean symmetric = degenerate && random.nextBoolean();
    Form objective =
        new Form(
            matrix(family == Family.POLYTOPES && random.nextInt(3) == 0 ? 0 : 2),
            vector(symmetric ? 0 : 2),
            0);
    Form ball = new Form(definite(), vector(symmetric ? 0 : 0.5), 0);
    int extra = random.nextInt(3);
    switch (family) {
      case SQUARES -> terms.add(new Term(Kind.SQUARE, 1 + random.nextInt(3), eighths(3), ball));
      case EXPONENTIALS ->
          terms.add(
              new Term(
                  Kind.EXP,
                  0.25 + Math.abs(eighths(1)),
                  0,
                  new Form(ball.c(), ball.g(), eighths(1))));
      case LOG_SUM_EXP -> {
        objective = new Form(matrix(0.125), objective.g(), 0);
        terms.add(
            new Term(
                Kind.LOG_SUM_EXP,
                1.0 / (1 << random.nextInt(3)),
                0,
                List.of(ball, any(symmetric), any(symmetric))));
      }
      case EQUALITIES -> terms.add(new Term(Kind.EQUAL, 0, ball.at(witness), ball));
      case INEQUALITIES -> terms.add(atMost(ball, 1));
      case POLYTOPES ->
          IntStream.range(0, 2 * n)
              .forEach(
                  side -> {
                    double[] normal = new double[n];
                    normal[side / 2] = side % 2 == 0 ? 1 : -1;
                    terms.add(atMost(new Form(new double[n][n], normal, 0), 2));
                  });
    }
    for (int t = 0; t < extra; t++) {
      addExtra(family, t, symmetric);
    }
    for (int t = 0; degenerate && t < 2; t++) {
      terms.add(terms.get(random.nextInt(terms.size())));
    }
    return new Formula(n, objective, List.copyOf(terms));
  }

  private void addExtra(Family family, int count, boolean symmetric) {
    Form form =
        family == Family.POLYTOPES || random.nextInt(3) == 0
            ? new Form(new double[n][n], vector(2), eighths(1))
            : any(symmetric);
    switch (family) {
      case SQUARES, LOG_SUM_EXP -> terms.add(new Term(Kind.SQUARE, 1, eighths(2), form));
      case EXPONENTIALS -> terms.add(new Term(Kind.EXP, 0.5, 0, form));
      case EQUALITIES ->
          terms.add(
              count + 2 < n ? new Term(Kind.EQUAL, 0, form.at(witness), form) : atMost(form, 1));
      case INEQUALITIES -> terms.add(atMost(form, 1));
      case POLYTOPES ->
          terms.add(
              count == 1 && n > 1
                  ? new Term(Kind.EQUAL, 0, form.at(witness), form)
                  : atMost(form, 1));
    }
  }

  private Term atMost(Form form, double slack) {
    return new Term(Kind.AT_MOST, 0, form.at(witness) + 0.125 + Math.abs(eighths(slack)), form);
  }

  private Form any(boolean symmetric) {
    return new Form(matrix(1), vector(symmetric ? 0 : 1), eighths(1));
  }

  private double eighths(double size) {
    return size == 0 ? 0 : Math.rint(8 * random.nextDouble(-size, size)) / 8;
  }

  private double[] vector(double size) {
    return DoubleStream.generate(() -> eighths(size)).limit(n).toArray();
  }

  private double[][] matrix(double size) {
    double[][] matrix = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        matrix[i][j] = eighths(size);
        matrix[j][i] = matrix[i][j];
      }
    }
    return matrix;
  }

  private double[][] definite() {
    double[][] matrix = matrix(0.25);
    for (int i = 0; i < n; i++) {
      matrix[i][i] = 2 + Math.abs(eighths(1));
    }
    return matrix;
  }
}
