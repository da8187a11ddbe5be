package org.cpra.cli.internal.shell;

import java.util.Arrays;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A command's help. Picocli's own would break lines inside "id,x,y" and "docs/files.md". */
public final class Help {
  private static final int WIDTH = 100;
  private static final int INDENT = 26;

  private Help() {}

  public static String of(CommandSpec command) {
    StringBuilder text = new StringBuilder("Usage: " + command.name());
    command
        .positionalParameters()
        .forEach(
            parameter ->
                text.append(' ')
                    .append(parameter.paramLabel())
                    .append(parameter.isMultiValue() ? "..." : ""));
    command.options().stream()
        .filter(OptionSpec::required)
        .forEach(option -> text.append(' ').append(label(option)));
    text.append(" [OPTIONS]\n\n")
        .append(wrapped("", 0, command.usageMessage().description()))
        .append('\n');
    command
        .positionalParameters()
        .forEach(
            parameter ->
                text.append(
                    wrapped("  " + parameter.paramLabel(), INDENT, parameter.description())));
    command
        .options()
        .forEach(
            option -> text.append(wrapped("  " + label(option), INDENT, option.description())));
    text.append(command.usageMessage().footer().length == 0 ? "" : "\nExamples:\n");
    Arrays.stream(command.usageMessage().footer())
        .forEach(example -> text.append("  " + command.name() + " ").append(example).append('\n'));
    return text.toString();
  }

  private static String label(OptionSpec option) {
    return (option.negatable()
            ? option.longestName().replace("--", "--[no-]")
            : String.join(", ", option.names()))
        + (option.arity().min() > 0 ? " " + option.paramLabel() : "");
  }

  private static String wrapped(String label, int indent, String[] description) {
    StringBuilder text = new StringBuilder(label);
    int start = 0;
    for (String word : String.join(" ", description).split(" ", -1)) {
      if (text.length() - start + 1 + word.length() > WIDTH) {
        start = text.append('\n').length();
      }
      int column = text.length() - start;
      text.append(" ".repeat(column == 0 ? indent : Math.max(1, indent - column))).append(word);
    }
    return text + "\n";
  }
}
