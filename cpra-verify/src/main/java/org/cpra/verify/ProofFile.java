package org.cpra.verify;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.cpra.io.text.Source;
import org.cpra.io.text.TextLines;
import org.cpra.verify.internal.Claim;
import org.cpra.verify.internal.Crew;
import org.cpra.verify.internal.Flaw;
import org.cpra.verify.internal.Problem;
import org.cpra.verify.internal.Restatement;
import org.cpra.verify.internal.Words;

/**
 * An opened proof, which says what kind of problem it is about before it is checked. It is read
 * once, as a stream.
 */
public final class ProofFile implements AutoCloseable {

  private final Source source;
  private final Words words;
  private final String problem;
  private final int version;
  private long leaves;

  /**
   * Reads the first two lines.
   *
   * @throws org.cpra.io.InputException if they are not those of a proof
   */
  public ProofFile(Input input) {
    source = new Source(input);
    try {
      words = new Words(TextLines.ofAnyLength(source));
      if (!words.hasLine() || !words.line().equals("cpra-proof")) {
        throw words.unreadable("this is no proof, since it does not begin with 'cpra-proof'");
      }
      version = List.of("1", "2").indexOf(words.word()) + 1;
      if (version == 0) {
        throw words.unreadable("only versions 1 and 2 of the proof format are known");
      }
      if (!words.hasLine() || !words.line().equals("problem")) {
        throw words.unreadable("expected 'problem'");
      }
      problem = words.rest();
    } catch (InputException e) {
      source.close();
      throw e;
    }
  }

  /** The words that say how the input is to be read, such as {@code qubo maximize}. */
  public String problem() {
    return problem;
  }

  /**
   * Checks the rest.
   *
   * @throws org.cpra.io.InputException if a line cannot be read
   */
  public Verification verify(Statement statement) {
    return examine(statement).verification();
  }

  /** Checks the rest on all processors, and judges its point as well. */
  public Finding examine(Statement statement) {
    return examine(statement, Runtime.getRuntime().availableProcessors());
  }

  /** The same on so many threads, which cannot change the finding. */
  public Finding examine(Statement statement, int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("the number of threads must be at least 1");
    }
    List<Minimization> parts =
        statement.parts().stream()
            .map(part -> version == 1 ? part.versionOne.get() : part)
            .toList();
    List<Claim> claims = new ArrayList<>();
    List<Assessment> points = new ArrayList<>();
    try (Crew crew = new Crew(threads)) {
      Flaw.unless(
          problem.equals(statement.problem()),
          "it is about another kind of problem than '" + statement.problem() + "'");
      for (Minimization part : parts) {
        Claim claim = Claim.check(part.problem, restated(part), words, crew);
        claims.add(claim);
        leaves += claim.leaves();
        Optional<Assessment> point = claim.point().map(part::assess);
        point.ifPresent(points::add);
        Flaw.unless(
            !claim.isUnbounded() || point.orElseThrow().mayBeOrigin(),
            "the path's origin is not feasible");
      }
      Flaw.unless(words.line().equals("end") && !words.hasLine(), "it goes on after its last leaf");
    } catch (Flaw flaw) {
      return Finding.without(
          new Verification(
              OptionalDouble.empty(), String.valueOf(flaw.at(words).getMessage()), leaves));
    }
    return finding(statement, claims, points.size() == parts.size() ? points : List.of(), parts);
  }

  /** A problem that is quadratic as it stands has no use for a restatement. */
  private Problem restated(Minimization part) {
    boolean hasOwn = words.takes("restate");
    if (part.restatement.isEmpty()) {
      while (hasOwn) {
        hasOwn = !words.line().equals("minimize");
        words.rest();
      }
      return part.problem;
    }
    if (hasOwn) {
      return Restatement.read(part.problem, words);
    }
    byte[] lines = part.restatement.get().get().getBytes(StandardCharsets.UTF_8);
    try (Source usual = new Source(Input.of("the restatement", lines))) {
      Words steps = new Words(new TextLines(usual));
      steps.takes("restate");
      return Restatement.read(part.problem, steps);
    }
  }

  private Finding finding(
      Statement statement, List<Claim> claims, List<Assessment> points, List<Minimization> parts) {
    boolean isRounded = parts.stream().anyMatch(part -> part.isRounded);
    ToDoubleFunction<double[]> own = statement.bound();
    double[] bounds = claims.stream().mapToDouble(Claim::bound).toArray();
    OptionalDouble proved = OptionalDouble.of(own.applyAsDouble(bounds));
    if (isRounded) {
      Arrays.fill(bounds, Double.NEGATIVE_INFINITY);
    }
    double[] values = points.stream().mapToDouble(Assessment::objective).toArray();
    boolean isFeasible = !points.isEmpty() && points.stream().allMatch(Assessment::isFeasible);
    return new Finding(
        new Verification(
            OptionalDouble.of(own.applyAsDouble(bounds)),
            isRounded
                ? "every step holds, but only for a rounded form of the input, as version 1 stated it"
                : "every step holds",
            leaves),
        points.isEmpty() || Arrays.stream(values).anyMatch(Double::isNaN)
            ? OptionalDouble.empty()
            : OptionalDouble.of(own.applyAsDouble(values)),
        points.stream().mapToDouble(Assessment::violation).max(),
        isFeasible,
        Math.abs(
            own.applyAsDouble(parts.stream().mapToDouble(part -> part.negligibleGap).toArray())
                - own.applyAsDouble(new double[bounds.length])),
        isFeasible && claims.stream().anyMatch(Claim::isUnbounded),
        isRounded ? proved : OptionalDouble.empty());
  }

  @Override
  public void close() {
    source.close();
  }
}
