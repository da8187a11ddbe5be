package org.cpra.global.internal.search;

import static org.cpra.core.spi.Row.NONE;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.cpra.core.CanonicalProblem;
import org.cpra.core.Certificate;
import org.cpra.core.certify.CertificateChecker;
import org.cpra.core.certify.Derivation;
import org.cpra.core.internal.program.Box;
import org.cpra.core.internal.program.Program;
import org.cpra.core.internal.program.StatedBounds;
import org.cpra.core.spi.Row;
import org.cpra.core.spi.SolveContext;
import org.cpra.global.Cut;
import org.cpra.global.Fact;
import org.cpra.global.internal.bound.Frame;
import org.cpra.global.internal.bound.Minorant;
import org.cpra.global.internal.bound.Multipliers;
import org.cpra.global.internal.bound.NodeChecker;
import org.cpra.linalg.sparse.Ldlt;

/**
 * Turns a certificate of the core's checker into a node's, which a proof file can hold. The
 * factorization that the checker made becomes a list of squares.
 */
record Restatement(Program program, double[] lengths, SolveContext context) {
  /** A range this many times its variable's length might as well be open. */
  static final double VAST = 1e3;

  // An open variable keeps this share of its curvature, to outweigh the factor's rounding. The
  // first that can be spared is taken.
  private static final double[] KEPT = {1e-7, 1e-9, 1e-11, 1e-12, 1e-13, 1e-14, 0};
  // A boxed variable pays for a little more, so that the factorization ends.
  private static final double ADDED = 1e-14;

  // A second try keeps all digits of the squares and pays less, up to this many variables.
  private static final int MOST_PRECISE = 300;
  private static final double[] ADDED_PRECISELY = {0, 3e-16, 1e-15, 3e-15, ADDED};

  // It is made where the first loses more than this share of the bound.
  private static final double LOST = 1e-9;

  /** Whether a restated bound falls short of a certificate's by more than rounding. */
  static boolean fallsShort(double restated, double bound) {
    return restated < (bound > 0 ? 1 - LOST : 1 + LOST) * bound;
  }

  /**
   * The certificate is one of the given problem, which has the program's measures. Empty where it
   * cannot be restated.
   */
  Optional<Minorant> of(CanonicalProblem problem, Certificate certificate, Box box) {
    boolean withObjective = Double.isFinite(certificate.bound());
    return box.isEmpty()
        ? Optional.empty()
        : new CertificateChecker(problem, context)
            .explain(certificate.sigma(), withObjective)
            .flatMap(found -> of(found, certificate, box));
  }

  private Optional<Minorant> of(Derivation derivation, Certificate certificate, Box box) {
    Frame frame = frame(derivation, box);
    boolean withObjective = Double.isFinite(certificate.bound());
    Optional<Minorant> quick =
        factor(frame, derivation, ADDED)
            .map(factor -> check(frame, derivation, factor, withObjective, false));
    if (quick.isEmpty()
        || !fallsShort(quick.get().bound(), certificate.bound())
        || box.size() > MOST_PRECISE) {
      return quick;
    }
    return Arrays.stream(ADDED_PRECISELY)
        .boxed()
        .flatMap(added -> factor(frame, derivation, added).stream())
        .findFirst()
        .map(factor -> check(frame, derivation, factor, withObjective, true))
        .filter(precise -> precise.bound() > quick.get().bound())
        .or(() -> quick);
  }

  private Frame frame(Derivation derivation, Box box) {
    Frame frame = new Frame(program, box, lengths);
    double[] diagonal = derivation.form().diagonal;
    for (int i = 0; i < diagonal.length; i++) {
      if (diagonal[i] > 0) {
        frame.place(
            i,
            derivation.centre()[i],
            Math.scalb(1.0, -Math.getExponent(diagonal[i]) >> 1),
            derivation.curvature()[i] > 0 && box.isFinite(i)
                ? VAST * lengths[i]
                : Double.POSITIVE_INFINITY);
      }
    }
    return frame;
  }

  private Optional<List<Ldlt.Columns>> factor(Frame frame, Derivation derivation, double added) {
    boolean isBoxed =
        IntStream.range(0, frame.radius.length).allMatch(i -> Double.isFinite(frame.reach(i)));
    for (double kept : isBoxed ? new double[] {0} : KEPT) {
      double[] shares = new double[derivation.form().diagonal.length];
      Arrays.setAll(shares, i -> Double.isFinite(frame.reach(i)) ? added : -kept);
      Optional<List<Ldlt.Columns>> factor = derivation.factor(frame.radius, shares, context);
      if (factor.isPresent()) {
        return factor;
      }
    }
    return Optional.empty();
  }

  private Minorant check(
      Frame frame,
      Derivation derivation,
      List<Ldlt.Columns> factor,
      boolean withObjective,
      boolean isPrecise) {
    Multipliers multipliers = new Multipliers(frame.program, withObjective);
    multipliers.isPrecise = isPrecise;
    System.arraycopy(derivation.sigma(), 0, multipliers.sigma, 0, multipliers.sigma.length);
    Set<Row> rows = new HashSet<>(frame.program.rows);
    for (Row row : frame.program.measures) {
      int k = row.measure();
      if (derivation.squares()[k] > 0) {
        multipliers.addCut(new Cut.Product(Fact.row(k), Fact.row(k)), -derivation.squares()[k] / 2);
      }
      // Of a bound, the box knows all but that a variable with two values never lies between them.
      for (int t = 0; !rows.contains(row) && t < row.size(); t++) {
        if (row.second(t) != NONE) {
          Cut split = new Cut.Split(row.first(t), StatedBounds.wholeRoots(row)[0]);
          multipliers.addCut(split, -multipliers.sigma[k] * row.value(t));
        }
      }
    }
    multipliers.addSquares(factor);
    return NodeChecker.checkLevelled(frame, multipliers, context::shouldStop);
  }
}
