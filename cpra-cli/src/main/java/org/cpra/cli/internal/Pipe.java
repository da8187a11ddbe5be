package org.cpra.cli.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.cpra.cli.internal.shell.Action;
import org.cpra.cli.internal.shell.Console;
import org.cpra.cli.internal.shell.Json;
import org.jspecify.annotations.Nullable;

/**
 * {@code pipe}: runs one command line after another in this process, so that only the first pays
 * for starting Java. docs/pyomo.md has the protocol.
 */
final class Pipe {
  static final String NAME = "pipe";

  private static final int PROTOCOL = 1;

  // Once its caller has gone, a command has this long to save its work.
  private static final int PATIENCE_SECONDS = 10;

  private final Console caller;
  private CompletableFuture<Void> running = CompletableFuture.completedFuture(null);
  private @Nullable Console current;

  Pipe(Console caller) {
    this.caller = caller;
  }

  /** Until the requests end. */
  int serve(BufferedReader requests) throws IOException {
    send(Map.of("protocol", PROTOCOL, "version", Main.version()));
    for (String line = requests.readLine(); line != null; line = requests.readLine()) {
      if (line.strip().equals("stop")) {
        stop();
      } else if (!line.isBlank()) {
        running.join();
        start(arguments(line));
      }
    }
    stop();
    running.completeOnTimeout(null, PATIENCE_SECONDS, TimeUnit.SECONDS).join();
    return Action.ANSWER;
  }

  private void stop() {
    if (current != null) {
      current.interrupt();
    }
  }

  /** Empty unless the line is a JSON list of texts, of which none would read the pipe itself. */
  private static List<String> arguments(String line) {
    List<String> words = new ArrayList<>();
    try (JsonParser json = new JsonFactory().createParser(line)) {
      boolean isList = json.nextToken() == JsonToken.START_ARRAY;
      while (isList && json.nextToken() == JsonToken.VALUE_STRING) {
        words.add(json.getText());
      }
      boolean isWhole = json.currentToken() == JsonToken.END_ARRAY && json.nextToken() == null;
      return isWhole
              && !words.contains("-")
              && !words.contains("/dev/stdin")
              && words.indexOf(NAME) != 0
          ? words
          : List.of();
    } catch (IOException e) {
      return List.of();
    }
  }

  private void start(List<String> words) {
    StringWriter out = new StringWriter();
    Console console = new Console(new PrintWriter(out), new PrintWriter(new Log()));
    current = console;
    Runnable command =
        () -> {
          if (words.isEmpty()) {
            console.tell("cpra: expected a JSON list of a command's words, with no standard input");
          }
          int status =
              words.isEmpty() ? Action.BAD_INPUT : Main.run(console, words.toArray(String[]::new));
          send(Map.of("status", status, "out", out.toString()));
        };
    running = CompletableFuture.runAsync(command, task -> new Thread(task, "cpra-command").start());
  }

  private synchronized void send(Map<String, Object> keys) {
    try {
      Json.write(new TreeMap<>(keys), caller.out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    caller.out.flush();
  }

  /** A command's standard error, passed on as it comes. */
  private final class Log extends Writer {
    @Override
    public void write(char[] text, int from, int length) {
      send(Map.of("err", new String(text, from, length)));
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
  }
}
