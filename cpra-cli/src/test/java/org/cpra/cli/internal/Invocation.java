package org.cpra.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cpra.cli.internal.shell.Console;

/** One command line, run in this process. */
public record Invocation(int status, String out, String err) {
  public static Invocation of(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new Console(new PrintWriter(out), new PrintWriter(err)),
            Arrays.stream(args).map(Object::toString).toArray(String[]::new));
    return new Invocation(status, out.toString(), err.toString());
  }

  /** A scalar of the JSON output, as text. */
  String json(String key) {
    Matcher value = Pattern.compile("\"" + key + "\":\"?([^,\"}]*)").matcher(out);
    assertThat(value.find()).as("%s in %s %s", key, out, err).isTrue();
    return value.group(1);
  }
}
