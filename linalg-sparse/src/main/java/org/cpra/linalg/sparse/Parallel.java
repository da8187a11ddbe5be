package org.cpra.linalg.sparse;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Runs numbered tasks on a bounded number of threads. */
public final class Parallel {
  private Parallel() {}

  /** Starts the tasks in order, returns when all have ended, and rethrows the first failure. */
  public static void forEach(int threads, int tasks, IntConsumer task) {
    AtomicInteger next = new AtomicInteger();
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    Runnable worker =
        () -> {
          try {
            for (int i = next.getAndIncrement(); i < tasks; i = next.getAndIncrement()) {
              task.accept(i);
            }
          } catch (RuntimeException | Error e) {
            next.set(tasks);
            failure.compareAndSet(null, e);
          }
        };
    List<CompletableFuture<Void>> helpers = new ArrayList<>();
    for (int t = 1; t < Math.min(threads, tasks); t++) {
      helpers.add(CompletableFuture.runAsync(worker, Parallel::startDaemon));
    }
    worker.run();
    for (CompletableFuture<Void> helper : helpers) {
      helper.join();
    }
    if (failure.get() instanceof RuntimeException e) {
      throw e;
    }
    if (failure.get() instanceof Error e) {
      throw e;
    }
  }

  /** A loop over the indices from {@code from} up to {@code to}. */
  public interface Span {

    /** Does the work of those indices. */
    void run(int from, int to);
  }

  /** Covers 0 up to {@code count} in spans, which do not depend on the number of threads. */
  public static void forSpans(int threads, int count, int length, Span span) {
    if (count <= length) {
      span.run(0, count);
      return;
    }
    forEach(
        threads,
        (count + length - 1) / length,
        i -> span.run(i * length, Math.min(count, (i + 1) * length)));
  }

  private static void startDaemon(Runnable work) {
    Thread thread = new Thread(work, "cpra-worker");
    thread.setDaemon(true);
    thread.start();
  }
}
