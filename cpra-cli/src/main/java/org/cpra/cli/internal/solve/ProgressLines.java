package org.cpra.cli.internal.solve;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.cpra.cli.internal.shell.Console;
import org.cpra.core.Progress;
import org.cpra.core.spi.Text;
import org.cpra.global.GlobalSolver;
import org.jspecify.annotations.Nullable;

/**
 * Tells of a run's progress every few seconds, from reading on, and also while a step has nothing
 * new to report.
 */
final class ProgressLines {
  private static final double SECONDS = 2;
  private static final double LONGEST_SILENCE = 3;
  private static final long POLL_MILLIS = 250;

  private final Console console;
  private @Nullable Progress progress;
  private double lastShown;
  private volatile boolean stopped;

  ProgressLines(Console console, boolean quiet) {
    this.console = console;
    stopped = quiet;
    if (!quiet) {
      Thread beat = new Thread(this::beat, "cpra-progress");
      beat.setDaemon(true);
      beat.start();
    }
  }

  private void beat() {
    while (!stopped && !console.hasEnded()) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
      showAfter(LONGEST_SILENCE);
    }
  }

  synchronized void hear(Progress news) {
    progress = news;
    showAfter(SECONDS);
  }

  private synchronized void showAfter(double seconds) {
    if (!stopped && !console.hasEnded() && console.seconds() - lastShown >= seconds) {
      lastShown = console.seconds();
      console.tell(
          Text.brief(lastShown)
              + " s  "
              + (progress != null
                  ? progress.stage() + " " + progress.iteration() + values(progress)
                  : console.isSolving() ? "preparing" : "reading"));
    }
  }

  synchronized void stop() {
    stopped = true;
  }

  private static String values(Progress progress) {
    if (!progress.stage().equals(GlobalSolver.STAGE) && !progress.stage().equals("search")) {
      return labelled("objective", progress.objective(), 9)
          + labelled("bound", progress.bound(), 9)
          + labelled("residual", progress.residual(), 3);
    }
    double percent = 100 * progress.residual() / Math.abs(progress.objective());
    return labelled("best", progress.objective(), 9)
        + labelled("bound", progress.bound(), 9)
        + (Double.isFinite(percent)
            ? labelled("gap", percent, 3) + "%"
            : labelled("gap", progress.residual(), 3));
  }

  private static String labelled(String label, double value, int digits) {
    return Double.isNaN(value) ? "" : "  " + label + " " + Text.digits(value, digits);
  }
}
