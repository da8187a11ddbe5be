package org.cpra.benchmarks.internal;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.cpra.core.spi.CompiledProblem;
import org.cpra.core.spi.Text;
import org.cpra.linalg.Backend;
import org.cpra.linalg.Backends;
import org.cpra.linalg.DenseMatrix;
import org.cpra.linalg.sparse.Adjacency;
import org.cpra.linalg.sparse.BlockMatrix;
import org.cpra.linalg.sparse.Ldlt;
import org.cpra.linalg.sparse.Symbolic;
import org.cpra.snl.Dataset;
import org.cpra.snl.Localizer;
import org.cpra.snl.Loss;
import org.cpra.snl.Network;
import org.cpra.snl.internal.geometry.Geometry;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** JMH measurements of the factorizations, and of locating one tag in a warm JVM. */
public class Kernels {
  private static final int DENSE_ORDER = 1500;
  private static final int SENSORS = 100_000;

  /** The normal matrix of a simulated field, and its analysis. */
  private record Field(BlockMatrix matrix, Symbolic symbolic) {
    static Field simulate() {
      Dataset data = Inputs.field(SENSORS);
      Network network = data.network();
      Adjacency pattern = CompiledProblem.of(network.problem(Loss.SQUARED)).pattern();
      BlockMatrix matrix = new BlockMatrix(pattern, 2);
      double[] x =
          network.sensors().stream()
              .sorted()
              .flatMapToDouble(id -> Arrays.stream(Objects.requireNonNull(data.truth().get(id))))
              .toArray();
      for (int at = 0; at < matrix.offDiagonal.length; at++) {
        int i = 2 * pattern.from[at / 4];
        int j = 2 * pattern.to[at / 4];
        int r = at % 4 / 2;
        int c = at % 2;
        double value =
            (x[i + r] - x[j + r])
                * (x[i + c] - x[j + c])
                / Geometry.squaredDistance(x, i / 2, x, j / 2, 2);
        matrix.offDiagonal[at] = -value;
        matrix.diagonal[2 * i + at % 4] += value;
        matrix.diagonal[2 * j + at % 4] += value;
      }
      matrix.addToDiagonal(0.01);
      return new Field(matrix, Symbolic.of(pattern, x, 2, 1));
    }
  }

  /** A dense positive definite matrix. */
  @State(Scope.Benchmark)
  public static class DenseCase {
    @Param({"ejml", "openblas"})
    public String backend = "";

    private BooleanSupplier work = () -> false;

    @Setup
    public void prepare() {
      Backend provider = Backends.named(backend);
      DenseMatrix matrix = DenseMatrix.identity(DENSE_ORDER);
      Arrays.setAll(matrix.data(), at -> matrix.data()[at] + 0.5);
      work = () -> provider.cholesky(matrix.copy());
    }
  }

  /** The field's matrix. */
  @State(Scope.Benchmark)
  public static class SparseCase {
    @Param({"ejml", "openblas"})
    public String backend = "";

    @Param({"1", "2"})
    public int threads;

    private BooleanSupplier work = () -> false;

    @Setup
    public void prepare() {
      Field field = Field.simulate();
      Ldlt factor = new Ldlt(field.symbolic, 2, Backends.named(backend), threads);
      work = () -> factor.factor(field.matrix);
    }
  }

  @Benchmark
  public boolean denseCholesky(DenseCase state) {
    return state.work.getAsBoolean();
  }

  @Benchmark
  public boolean sparseFactorization(SparseCase state) {
    return state.work.getAsBoolean();
  }

  /** From readings to a position, with its verdict and covariance. */
  @Benchmark
  public double[] oneTag() {
    return Localizer.auto()
        .locate(
            Network.builder(2)
                .anchor("A", 0, 0)
                .anchor("B", 10, 0)
                .anchor("C", 10, 8)
                .anchor("D", 0, 8)
                .range("tag", "A", 5.03)
                .range("tag", "B", 8.02)
                .range("tag", "C", 8.1)
                .range("tag", "D", 4.98)
                .build())
        .position("tag");
  }

  static void report() throws RunnerException {
    var options =
        new OptionsBuilder()
            .include(Kernels.class.getName())
            .forks(1)
            .warmupIterations(3)
            .warmupTime(TimeValue.seconds(2))
            .measurementIterations(5)
            .measurementTime(TimeValue.seconds(1))
            .jvmArgs("-XX:+UseParallelGC", "-Xms2g", "-Xmn256m", "-XX:+UseTransparentHugePages")
            .verbosity(VerboseMode.SILENT)
            .build();
    double sparseFlops = Field.simulate().symbolic.flops(2);
    System.out.println("| Kernel | Setting | Microseconds | GFLOP/s |\n|---|---|--:|--:|");
    for (var result : new org.openjdk.jmh.runner.Runner(options).run()) {
      String kernel = result.getPrimaryResult().getLabel();
      double perSecond = result.getPrimaryResult().getStatistics().getPercentile(50);
      String setting =
          result.getParams().getParamsKeys().stream()
              .map(key -> key + "=" + result.getParams().getParam(key))
              .collect(Collectors.joining(" "));
      String rate =
          kernel.equals("oneTag")
              ? ""
              : Text.brief(
                  perSecond
                      * 1e-9
                      * (kernel.equals("denseCholesky")
                          ? Math.pow(DENSE_ORDER, 3) / 3
                          : sparseFlops));
      System.out.println(
          "| "
              + kernel
              + " | "
              + setting
              + " | "
              + Text.brief(1e6 / perSecond)
              + " | "
              + rate
              + " |");
    }
  }
}
