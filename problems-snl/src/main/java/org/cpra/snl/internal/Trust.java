package org.cpra.snl.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cpra.core.internal.Run;
import org.cpra.core.internal.Text;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Ldlt;
import org.cpra.linalg.sparse.Vectors;
import org.cpra.snl.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * Gives each node of a piece its verdict. Nodes that the ground pins down one by one are located.
 * The rest face three tests: whether they can move, whether they hang on a hinge, and whether a
 * mirrored or rebuilt placement fits as well. What passes all three is located too.
 */
final class Trust {
  private static final int NEIGHBOURHOOD = 40;
  private static final int TOSSES = 4;
  private static final int LARGE_BODY = 300;
  private static final int TOSSED_NODES = 100_000;

  private final Framework framework;
  private final int dim;
  private final double[] x;
  private final Noise noise;
  private final Run run;
  private final IntFunction<String> name;
  private final Bodies bodies;
  private final @Nullable Doubt[] doubts;
  private int tossed;

  /** Why a node is not located. */
  record Doubt(Verdict verdict, String reason) {}

  private Trust(Framework framework, double[] x, Noise noise, IntFunction<String> name, Run run) {
    this.framework = framework;
    this.x = x;
    this.noise = noise;
    this.name = name;
    this.run = run;
    dim = framework.dim;
    bodies = new Bodies(framework, x, noise);
    doubts = new Doubt[framework.nodes];
  }

  /** The doubt about each node; null for a located one. */
  static @Nullable Doubt[] assess(
      Framework framework, double[] x, Noise noise, IntFunction<String> name, Run run) {
    Trust trust = new Trust(framework, x, noise, name, run);
    if (trust.bodies.growGround() > 0) {
      Patches patches = new Patches(framework);
      trust.findFlexible(patches);
      trust.findHinged();
      trust.findAlternatives(patches);
    }
    return trust.doubts;
  }

  private boolean isRigid(int node) {
    Doubt doubt = doubts[node];
    return doubt == null || doubt.verdict != Verdict.UNDETERMINED;
  }

  private boolean isOpen(int node) {
    return !bodies.isGround(node) && isRigid(node);
  }

  /**
   * Projects a random motion on the rigidity matrix's null space, at positions in general position.
   */
  private void findFlexible(Patches patches) {
    Patch patch = patches.cut(IntStream.range(0, framework.free).filter(this::isOpen).toArray());
    Framework part = patch.framework().unweighted();
    SplittableRandom random = new SplittableRandom(1);
    double[] generic = patch.get(x);
    double[] motion = Vectors.random(part.free * dim, random);
    double ridge = 1e-11;
    for (int i = 0; i < motion.length; i++) {
      generic[i] += 0.3 * framework.typical * random.nextDouble(-1, 1);
    }
    Stiffness stiffness = new Stiffness(part, dim, false);
    stiffness.evaluate(generic);
    BlockMatrix matrix = stiffness.matrix(0);
    Ldlt factor = part.factorization(generic, dim, run);
    for (matrix.addToDiagonal(ridge); !factor.factor(matrix) && ridge < 1; ridge *= 10) {
      matrix.addToDiagonal(9 * ridge);
    }
    for (int round = 0; round < 4; round++) {
      motion = Vectors.scale(factor.solve(motion), ridge);
    }
    for (int i = 0; i < part.free; i++) {
      int node = patch.nodes()[i];
      int links = framework.graph.degree(node);
      if (!(Vectors.dot(motion, i * dim, motion, i * dim, dim) < 1e-10)) {
        doubts[node] =
            new Doubt(
                Verdict.UNDETERMINED,
                links < dim
                    ? "it has only "
                        + Text.count(links, "link")
                        + "; measure "
                        + (dim + 1 - links)
                        + " more to located nodes"
                    : "it can move with its neighbours without changing any range; link them to more located nodes or anchors");
      }
    }
  }

  private void findHinged() {
    Hinges hinges = new Hinges(framework, bodies::isGround, this::isRigid);
    for (int node = 0; node < framework.free; node++) {
      if (isOpen(node) && doubts[node] == null) {
        hinges
            .find(node)
            .ifPresent(
                hinge -> {
                  Doubt doubt =
                      new Doubt(
                          Verdict.AMBIGUOUS,
                          "it can be mirrored through "
                              + names(hinge.pivots())
                              + (hinge.part().length > 1
                                  ? " with its piece of " + hinge.part().length + " nodes"
                                  : "")
                              + "; measure a range to another located node or anchor");
                  for (int member : hinge.part()) {
                    doubts[member] = doubts[member] == null ? doubt : doubts[member];
                  }
                });
      }
    }
  }

  private String names(int[] nodes) {
    return Arrays.stream(nodes)
        .mapToObj(name)
        .sorted()
        .collect(Collectors.joining(nodes.length > 2 ? ", " : " and "));
  }

  private void findAlternatives(Patches patches) {
    double margin = noise.margin(framework);
    double resolution = noise.resolution(framework);
    List<int[]> groups = new ArrayList<>(framework.graph.components(this::isOpen));
    bodies.others(this::isOpen).stream()
        .filter(body -> Arrays.stream(body).anyMatch(this::isOpen))
        .forEach(groups::add);
    for (int[] group : groups) {
      if (Arrays.stream(group).anyMatch(node -> doubts[node] == null)) {
        int[] region = patches.widen(group, 3, group.length + NEIGHBOURHOOD, this::isOpen);
        region = patches.widen(region, 1, region.length + NEIGHBOURHOOD, this::isRigid);
        tryOtherPlacements(patches.cut(region, this::isRigid), group.length, margin, resolution);
      }
    }
  }

  /**
   * Moves the patch's first {@code count} nodes elsewhere, and sees whether the patch settles
   * there.
   */
  private void tryOtherPlacements(Patch patch, int count, double margin, double resolution) {
    Framework part = patch.framework();
    double[] here = patch.get(x);
    double cost = part.cost(here);
    SplittableRandom coin = new SplittableRandom(count);
    int tosses = count > LARGE_BODY || tossed > TOSSED_NODES || run.shouldStop() ? 0 : TOSSES;
    tossed += tosses * part.free;
    for (int trial = 0; trial <= tosses; trial++) {
      double[] y = here.clone();
      if (trial == 0) {
        Repair.mirror(part, y, count);
      } else {
        Growth.regrow(part, y, count, coin, run);
      }
      if (count > LARGE_BODY && part.cost(y) > 2 * cost + 1000 * margin) {
        continue;
      }
      Refiner refiner = new Refiner(part, run);
      if (refiner.refine(y, 1e-4, 25) > cost + 3 * margin
          || refiner.refine(y, 1e-10, 60) > cost + margin) {
        continue;
      }

      Doubt doubt =
          new Doubt(
              Verdict.AMBIGUOUS,
              trial > 0
                  ? "another placement fits the ranges as well; measure more ranges to it"
                  : "a mirror image fits as well, as the nodes that hold it lie nearly in one "
                      + (dim == 2 ? "line" : "plane")
                      + "; add a range or an anchor away from it");
      for (int i = 0; i < part.free; i++) {
        if (Geometry.squaredDistance(here, i, y, i, dim) > resolution * resolution
            && doubts[patch.nodes()[i]] == null) {
          doubts[patch.nodes()[i]] = doubt;
        }
      }
    }
  }
}
