package org.cpra.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Searches that are stopped, shared, killed and damaged, against one that runs through. */
class CheckpointTest {
  private static final int KILLS = Integer.getInteger("kills", 2);
  private static final int SCHEDULES = Integer.getInteger("schedules", 1);

  @TempDir Path folder;

  private List<String> command = List.of();
  private Path input;
  private Path kept;
  private int sense = 1;

  private void use(String kind, long seed) throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    sense = kind.equals("knapsack") || kind.equals("graph") ? -1 : 1;
    kept = folder.resolve("kept" + seed);
    input = Files.writeString(folder.resolve(kind + seed), Hard.text(kind, random));
    command = List.of(Hard.command(kind).split(" "));
  }

  private List<Object> arguments(Object... more) {
    return Stream.of(command, List.of(input, "--json"), List.of(more))
        .<Object>flatMap(List::stream)
        .toList();
  }

  private Invocation alone(Object... more) {
    return Invocation.of(arguments(more).toArray());
  }

  private Invocation run(Object... more) {
    return alone(Stream.concat(Stream.of("--checkpoint", kept), Stream.of(more)).toArray());
  }

  private static double number(Invocation run, String key) {
    return Double.parseDouble(run.json(key));
  }

  /** A join with a proof, which must verify with the same bound. */
  private Invocation proved(Object... more) {
    Path proof = folder.resolve("proof");
    Invocation join = run(Stream.concat(Stream.of("--proof", proof), Stream.of(more)).toArray());
    if (!join.json("bound").equals("null")) {
      Invocation check = Invocation.of("verify", input, proof, "--json");
      assertThat(check.json("valid")).as(check.out()).isEqualTo("true");
      assertThat(number(check, "bound")).isCloseTo(number(join, "bound"), within(1e-6));
    }
    return join;
  }

  private void assertEndsAt(double optimum) {
    Invocation last = proved();
    assertThat(last.json("status")).isEqualTo("optimal");
    assertThat(last.json("open")).isEqualTo("0");
    assertThat(number(last, "objective")).isCloseTo(optimum, within(2e-4 * Math.abs(optimum)));
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> all = Files.list(kept)) {
      return all.sorted().toList();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"knapsack", "box", "waves", "graph", "spins"})
  void anyScheduleOfSharesJoinsAndDamageEndsInAProof(String kind) throws IOException {
    for (int seed = 0; seed < SCHEDULES; seed++) {
      use(kind, seed);
      Invocation whole = alone();
      double optimum = number(whole, "objective");
      int slice = 1 + (int) number(whole, "iterations") / 8;
      SplittableRandom random = new SplittableRandom(seed);
      Invocation first = proved("--max-iterations", slice);
      assertThat(seed > 0 || number(first, "open") > 1).as(first.out()).isTrue();
      for (int step = 1; step <= 9; step++) {
        int shards = 2 + random.nextInt(2);
        Invocation next =
            step % 3 == 0
                ? proved("--max-iterations", random.nextInt(2) * slice)
                : run(
                    "--shard",
                    1 + random.nextInt(shards) + "/" + shards,
                    "--max-iterations",
                    slice);
        assertThat(sense * number(next, "bound")).isLessThanOrEqualTo(sense * optimum + 1e-6);
        if (step == 5) {
          cutShort(files().get(random.nextInt(files().size())), random.nextDouble());
          proved("--max-iterations", slice);
        }
      }
      assertEndsAt(optimum);
    }
  }

  private static void cutShort(Path file, double share) throws IOException {
    try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
      open.setLength((long) (share * open.length()));
    }
  }

  @Test
  void tenStopsCostFewNodes() throws IOException {
    use("knapsack", 1);
    Invocation whole = alone();
    assertThat(number(whole, "objective")).isEqualTo(Hard.bestKnapsack(new SplittableRandom(1)));
    double nodes = 0;
    for (int stop = 0; stop < 10; stop++) {
      nodes += number(run("--max-iterations", (int) number(whole, "nodes") / 11), "nodes");
    }
    Invocation last = run();
    assertThat(last.json("objective")).isEqualTo(whole.json("objective"));
    assertThat(nodes + number(last, "nodes")).isLessThan(1.3 * number(whole, "nodes"));
    assertThat(run().json("nodes")).isEqualTo("0");
    assertThat(files()).hasSize(2);
  }

  @Test
  void aMissingShareStaysOpenAndAFinishedOneIsNotDoneAgain() throws IOException {
    use("knapsack", 2);
    Invocation first = proved("--max-iterations", 40);
    assertThat(run("--shard", "2/2").json("reason")).isEqualTo("search_ended");
    assertThat(run("--shard", "2/2").json("nodes")).isEqualTo("0");
    Invocation join = proved("--max-iterations", 0);
    assertThat(join.json("optimal")).isEqualTo("false");
    assertThat(join.json("bound")).isEqualTo(first.json("bound"));
    assertThat(number(join, "open")).isBetween(1.0, number(first, "open") / 2 + 1);
    run("--shard", "1/1");
    assertThat(proved("--max-iterations", 0).json("optimal")).isEqualTo("true");
  }

  @Test
  void twoJobsOnOneShareBothCount() throws IOException {
    use("knapsack", 3);
    proved("--max-iterations", 40);
    List<Path> before = files();
    run("--shard", "1/1");
    // Hidden from the second job, as if the two ran at once.
    Path aside = Files.createDirectory(folder.resolve("aside"));
    List<Path> finished = files().stream().filter(file -> !before.contains(file)).toList();
    for (Path file : finished) {
      Files.move(file, aside.resolve(file.getFileName()));
    }
    assertThat(run("--shard", "1/1", "--max-iterations", 20, "--seed", 5).json("open"))
        .isNotEqualTo("0");
    proved("--max-iterations", 20);
    for (Path file : finished) {
      Files.move(aside.resolve(file.getFileName()), file);
    }
    assertThat(proved("--max-iterations", 0).json("optimal")).isEqualTo("true");
  }

  @Test
  void aFolderRefusesWhatWouldChangeItsMeaning() throws IOException {
    use("knapsack", 4);
    assertThat(run("--shard", "1/2").err()).contains("has no search to share");
    run("--max-iterations", 5);
    List<Path> before = files();
    assertThat(run("--tolerance", "0.01").err()).contains("began with the tolerance 1.0E-4");
    assertThat(run("--method", "global", "--set", "lattice=off").err())
        .contains("the setting lattice on");
    assertThat(run("--proof", folder.resolve("p")).err()).contains("began without --proof");
    assertThat(run("--method", "matrix").err()).contains("needs the method global");
    assertThat(alone("--shard", "1/2").err()).contains("--shard needs --checkpoint");
    Files.writeString(input, Files.readString(input).replace("<= ", "<= 1"));
    assertThat(run().err()).contains(kept + ": holds the search of another problem");
    assertThat(run().status()).isEqualTo(2);
    assertThat(files()).isEqualTo(before);
    Files.writeString(before.get(0), "cpra-checkpoint 2\n");
    assertThat(run().err()).contains("only version 1");
  }

  @Test
  void aVerdictIsKept() throws IOException {
    use("knapsack", 5);
    for (String text : List.of("min;x;st;[x^2+y^2]<=1;[x*y]>=1;end", "max;x;st;x-[y^2]<=1;end")) {
      Files.writeString(input, text.replace(';', '\n'));
      kept = kept.resolve("next");
      String verdict = run().json("status");
      assertThat(verdict).isIn("infeasible", "unbounded");
      assertThat(run("--shard", "1/2").json("status")).isEqualTo(verdict);
      assertThat(run("--max-iterations", 0).json("status")).isEqualTo(verdict);
    }
  }

  /** In a process of its own, which no file may outgrow that many kilobytes in. */
  private Process start(String fileSize, Object... more) throws IOException {
    Stream<Object> java =
        Stream.of(
            "bash",
            "-c",
            "ulimit -f " + fileSize + "; exec \"$@\"",
            "-",
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName());
    return new ProcessBuilder(
            Stream.of(java, arguments(more).stream(), Stream.of("--checkpoint", kept))
                .flatMap(words -> words.map(Object::toString))
                .toList())
        .redirectErrorStream(true)
        .start();
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aFullDiskOrAKillLosesNothingThatWasSaved() throws Exception {
    use("large", 6);
    double bound = number(proved("--max-iterations", 40), "bound");
    Process full = start("1", "--max-iterations", 50);
    assertThat(new String(full.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .contains("cannot be written", "\"open\":null");
    assertThat(full.waitFor()).isEqualTo(2);
    SplittableRandom random = new SplittableRandom(6);
    for (int kill = 0; kill < KILLS; kill++) {
      Process job = kill % 2 == 0 ? start("unlimited") : start("unlimited", "--shard", "1/2");
      job.waitFor(random.nextInt(500, 2500), TimeUnit.MILLISECONDS);
      job.destroyForcibly().waitFor();
      Invocation join = run("--max-iterations", 0);
      assertThat(join.err()).doesNotContain("warning");
      assertThat(number(join, "bound")).isLessThanOrEqualTo(bound);
      bound = number(join, "bound");
    }
    proved("--max-iterations", 0);
  }

  /** Each was stopped after a join and one of two shares. */
  @ParameterizedTest
  @CsvSource({"solve, model.lp", "maxcut solve --exact, graph.txt"})
  void aStoredFolderOfVersionOneGoesOn(String words, String name) throws IOException {
    Path stored = Path.of("src/test/resources/checkpoints");
    command = List.of(words.split(" "));
    input = stored.resolve(name);
    kept = Files.createDirectory(folder.resolve("kept"));
    try (Stream<Path> all = Files.list(stored.resolve(name.substring(0, name.indexOf('.'))))) {
      for (Path file : all.toList()) {
        Files.copy(file, kept.resolve(file.getFileName()));
      }
    }
    Invocation join = proved("--max-iterations", 0);
    assertThat(join.json("warnings")).isEqualTo("[]");
    assertThat(number(join, "open")).isGreaterThan(1);
    assertThat(join.json("bound")).isNotEqualTo("null");
    assertEndsAt(number(alone(), "objective"));
  }
}
