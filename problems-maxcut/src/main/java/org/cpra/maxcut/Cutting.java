package org.cpra.maxcut;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.cpra.core.Result;
import org.cpra.core.Status;
import org.cpra.core.internal.Run;
import org.cpra.core.internal.Text;
import org.cpra.maxcut.internal.Annealing;
import org.cpra.maxcut.internal.BranchAndBound;
import org.cpra.maxcut.internal.Component;
import org.cpra.maxcut.internal.Relaxing;
import org.cpra.maxcut.internal.Weights;

/** One max-cut run from start to end: split, relax, anneal, branch. */
final class Cutting {
  private static final double BOUND_SHARE = 0.45;
  private static final double EFFORT_BEFORE_PROOF = 0.03;

  private final MaxCut settings;
  private final Weights weights;
  private final DoubleUnaryOperator toUser;
  private final Run run;
  private final List<Component> components;
  private final StringJoiner story = new StringJoiner("; ");
  private Status status = Status.DUALITY_GAP;
  private String method = "colouring";
  private int iterations;
  private int reports;

  /** Reads a vertex's value for the user off the spins. */
  interface Decoder {
    int value(byte[] spins, int vertex);
  }

  /** {@code toUser} turns the weight of a cut into the user's objective. */
  Cutting(MaxCut settings, Weights weights, DoubleUnaryOperator toUser, Run run) {
    this.settings = settings;
    this.weights = weights;
    this.toUser = toUser;
    this.run = run;
    components = Component.split(weights, run.options.gapTolerance());
  }

  Answer solve(List<String> names, List<String> remarks, Decoder decoder) {
    remarks.forEach(run::warn);
    report();
    relax();
    Annealing annealing = new Annealing(components, run, this::report);
    if (!isProved() && settings.goal == MaxCut.Goal.PROOF) {
      annealing.forFixedWork(weights.vertices() > 300 ? 1 : EFFORT_BEFORE_PROOF);
      branch();
    } else if (!isProved() && settings.goal == MaxCut.Goal.CUT && settings.solver == null) {
      anneal(annealing);
    }
    byte[] spins = new byte[weights.vertices()];
    Arrays.fill(spins, (byte) 1);
    double[] y = new double[spins.length];
    for (Component component : components) {
      component.export(spins, y);
    }
    Map<String, Integer> values = new LinkedHashMap<>();
    Map<String, Double> multipliers = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      values.put(names.get(i), decoder.value(spins, i));
      multipliers.put(names.get(i), y[i]);
    }
    double objective = toUser.applyAsDouble(total(Component::cut));
    double bound = toUser.applyAsDouble(total(Component::bound));
    story.add(
        "gap "
            + Text.brief(Math.abs(bound - objective))
            + (!isProved()
                ? " remains"
                : weights.granularity() > 0
                    ? " leaves no room for a better value"
                    : " is within the tolerance"));
    return new Answer(
        isProved() ? Status.OPTIMAL : status,
        story.toString(),
        method,
        run.backendName(),
        iterations,
        run.seconds(),
        objective,
        OptionalDouble.of(bound),
        run.warnings(),
        Collections.unmodifiableMap(values),
        Collections.unmodifiableMap(multipliers));
  }

  private void relax() {
    List<Component> open =
        components.stream()
            .filter(component -> settings.solver != null || !component.isProved())
            .toList();
    boolean searchFollows =
        settings.goal == MaxCut.Goal.PROOF
            || (settings.goal == MaxCut.Goal.CUT && settings.solver == null);
    for (int c = 0; c < open.size(); c++) {
      Component component = open.get(c);
      if (c > 0 && run.shouldStop()) {
        status = Status.LIMIT_REACHED;
        break;
      }
      Result result =
          Relaxing.solve(
              component,
              settings.solver != null ? settings.solver : Relaxing.choose(component),
              settings.accuracy,
              searchFollows ? BOUND_SHARE : 0.95,
              settings.goal == MaxCut.Goal.BOUND ? 3 : 50,
              run);
      iterations += result.iterations();
      if (c == 0) {
        method = result.method();
        story.add("relaxation: " + result.message().split("; ", 2)[0]);
      }
      if (result.status() != Status.OPTIMAL && result.status() != Status.DUALITY_GAP) {
        status = result.status() == Status.BREAKDOWN ? Status.STALLED : result.status();
      }
      if (c < 10 || c == open.size() - 1) {
        report();
      }
    }
  }

  private void anneal(Annealing annealing) {
    if (Double.isFinite(run.secondsLeft())) {
      annealing.untilTimeLimit();
      status = Status.LIMIT_REACHED;
      story.add(
          "annealed until "
              + (isProved()
                  ? "a proof"
                  : run.options.isCancelled() ? "cancelled" : "the time limit"));
    } else {
      annealing.forFixedWork(1);
      status = run.shouldStop() ? Status.LIMIT_REACHED : status;
      story.add(run.shouldStop() ? "annealed until cancelled" : "annealed");
    }
  }

  private void branch() {
    int nodes = 0;
    for (int c = components.size() - 1; c >= 0; c--) {
      if (!components.get(c).isProved()) {
        nodes += new BranchAndBound(components.get(c), run, this::report).search();
      }
    }
    if (nodes > 0) {
      method = "branch-and-bound";
      iterations = nodes;
    }
    status = Status.LIMIT_REACHED;
    story.add(
        "explored "
            + Text.count(nodes, "node")
            + " with lowrank bounds"
            + (isProved() || !run.shouldStop() ? "" : ", " + run.stopReason()));
  }

  private boolean isProved() {
    return components.stream().allMatch(Component::isProved);
  }

  private double total(ToDoubleFunction<Component> value) {
    double total = 0;
    for (Component component : components) {
      total += value.applyAsDouble(component);
    }
    return total;
  }

  private void report() {
    double cut = toUser.applyAsDouble(total(Component::cut));
    double bound = toUser.applyAsDouble(total(Component::bound));
    run.report("search", reports++, cut, bound, Math.abs(bound - cut));
  }
}
