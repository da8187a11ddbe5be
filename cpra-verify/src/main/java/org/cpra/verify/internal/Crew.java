package org.cpra.verify.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Threads that check whole cases of a proof, while its reader goes on. Few cases wait, and each is
 * small, so the memory does not grow with the file.
 */
public final class Crew implements AutoCloseable {
  // A smaller case is not worth a copy of what is known.
  private static final long LEAST_BYTES = 1 << 14;

  // Cases grow with the part of the file that has been read, so that a short one is shared too.
  private static final long FIRST_BYTES = 1 << 17;
  private static final long MOST_BYTES = 1 << 24;

  // For each thread two cases wait and one is checked, and they get a fifth of the heap.
  private static final int WAITING = 2;
  private static final int HEAP_PARTS = 5 * (WAITING + 1);

  // One reader cannot feed more.
  private static final int MOST_THREADS = 256;

  private final int threads;
  private final long most;
  private final @Nullable ThreadPoolExecutor pool;
  private final Deque<CompletableFuture<Long>> cases = new ArrayDeque<>();
  private long leaves;

  /** The reader is one of the threads. */
  public Crew(int wanted) {
    threads = Math.min(wanted, MOST_THREADS);
    most = Math.min(MOST_BYTES, Runtime.getRuntime().maxMemory() / HEAP_PARTS / threads);
    pool =
        threads == 1
            ? null
            : new ThreadPoolExecutor(
                threads - 1,
                threads - 1,
                0,
                TimeUnit.SECONDS,
                new ArrayBlockingQueue<>(WAITING * threads),
                new ThreadPoolExecutor.CallerRunsPolicy());
  }

  /** Takes over the case that begins with the next line, if it suits; and says whether it did. */
  boolean takes(Knowledge known, Words words) {
    if (pool == null) {
      return false;
    }
    long size = Math.min(most, Math.max(FIRST_BYTES, words.taken() / WAITING / threads));
    Optional<Words> own = words.takeCase(LEAST_BYTES + known.size(), size);
    if (own.isPresent()) {
      Knowledge copy = new Knowledge(known);
      cases.add(CompletableFuture.supplyAsync(() -> check(copy, own.get()), pool));
    }
    while (!cases.isEmpty() && cases.element().isDone()) {
      awaitFirst();
    }
    return own.isPresent();
  }

  private static long check(Knowledge known, Words words) {
    try (Crew alone = new Crew(1)) {
      long found = new Refutation(known, words, alone).check();
      Flaw.unless(!words.hasLine(), "it goes on after its last leaf");
      return found;
    } catch (Flaw flaw) {
      throw flaw.at(words);
    }
  }

  /** Waits for its cases, and returns their leaves. It throws the first fault in the file. */
  long finish() {
    while (!cases.isEmpty()) {
      awaitFirst();
    }
    long found = leaves;
    leaves = 0;
    return found;
  }

  private void awaitFirst() {
    try {
      leaves += cases.remove().join();
    } catch (CompletionException e) {
      cases.clear();
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  @Override
  public void close() {
    if (pool != null) {
      pool.shutdownNow();
    }
  }
}
