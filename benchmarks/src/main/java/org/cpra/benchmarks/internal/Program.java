package org.cpra.benchmarks.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cpra.core.spi.Text;

/**
 * One command to be timed as a whole process.
 *
 * @param quality finds the answer's figure in the output; the last match counts
 * @param peer whether it is held to one thread, which is the peers' fastest setting
 */
record Program(String name, List<String> command, Pattern quality, boolean peer) {
  /** Captures a number in a program's output. */
  static final String NUMBER = "(-?[\\d.]+(?:[eE][-+]?\\d+)?)";

  /** The answer of a program that is not installed. */
  static final String MISSING = "missing";

  /** The median time, the peak memory and the answer; or, with NaN seconds, why there are none. */
  record Timing(double seconds, long megabytes, String answer) {}

  Program named(String other) {
    return new Program(other, command, quality, peer);
  }

  Timing time(int runs, double limit) throws IOException, InterruptedException {
    List<Timing> timings = new ArrayList<>();
    for (int run = 0; run < runs; run++) {
      Timing timing = once(limit);
      if (Double.isNaN(timing.seconds)) {
        return timing;
      }
      timings.add(timing);
    }
    timings.sort(Comparator.comparingDouble(Timing::seconds));
    Timing median = timings.get(runs / 2);
    return new Timing(
        median.seconds,
        timings.stream().mapToLong(Timing::megabytes).max().orElseThrow(),
        median.answer);
  }

  private Timing once(double limit) throws IOException, InterruptedException {
    Path log = Files.createTempFile("cpra", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
    if (peer) {
      builder.environment().putAll(Map.of("OPENBLAS_NUM_THREADS", "1", "OMP_THREAD_LIMIT", "1"));
    }
    try {
      long started = System.nanoTime();
      Process process;
      try {
        process = builder.start();
      } catch (IOException e) {
        return new Timing(Double.NaN, 0, MISSING);
      }
      long peak = 0;
      while (!process.waitFor(20, TimeUnit.MILLISECONDS)) {
        peak = Math.max(peak, peakMegabytes(process));
        if (System.nanoTime() - started > limit * 1e9) {
          process.destroyForcibly().waitFor();
          return new Timing(Double.NaN, peak, "over " + Text.brief(limit) + " s");
        }
      }
      double seconds = (System.nanoTime() - started) / 1e9;
      Optional<String> answer =
          quality
              .matcher(Files.readString(log))
              .results()
              .map(match -> match.group(1))
              .reduce((earlier, later) -> later);
      return answer.isEmpty()
          ? new Timing(Double.NaN, peak, "failed with status " + process.exitValue())
          : new Timing(seconds, peak, Text.digits(Double.parseDouble(answer.get()), 8));
    } finally {
      Files.delete(log);
    }
  }

  /** Linux's high-water mark of resident memory; zero elsewhere, or once the process is gone. */
  private static long peakMegabytes(Process process) {
    try {
      Matcher peak =
          Pattern.compile("VmHWM:\\s*(\\d+)")
              .matcher(Files.readString(Path.of("/proc/" + process.pid() + "/status")));
      return peak.find() ? Long.parseLong(peak.group(1)) / 1024 : 0;
    } catch (IOException e) {
      return 0;
    }
  }
}
