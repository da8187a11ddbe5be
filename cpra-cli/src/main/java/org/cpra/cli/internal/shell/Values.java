package org.cpra.cli.internal.shell;

import java.nio.charset.Charset;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cpra.io.text.Table;
import picocli.CommandLine;

/** Reads the values of options, with faults in plain words. */
public final class Values {
  private static final Pattern DURATION = Pattern.compile("(?i)(.*[\\d.]) ?(ms|s|sec|m|min|h|d)");

  private Values() {}

  /** A parser for one command. */
  public static CommandLine parser(Object command) {
    return new CommandLine(command)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .registerConverter(Double.class, converter(Values::number))
        .registerConverter(double.class, converter(Values::number))
        .registerConverter(Charset.class, converter(Values::encoding))
        .registerConverter(Path.class, converter(Values::path));
  }

  private static <T> CommandLine.ITypeConverter<T> converter(Function<String, T> parser) {
    return text -> {
      try {
        return parser.apply(text);
      } catch (IllegalArgumentException e) {
        throw new CommandLine.TypeConversionException(String.valueOf(e.getMessage()));
      }
    };
  }

  /** Java would take "1d" and "1f" for 1. */
  public static double number(String text) {
    if (!text.strip().matches("[+-]?((\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?|Infinity)")) {
      throw new IllegalArgumentException(
          Table.quote(text)
              + " is not a number"
              + (text.contains(",") ? "; the decimal mark is a point" : ""));
    }
    return Double.parseDouble(text);
  }

  /** Seconds, from a number that may have a unit. */
  public static double seconds(String text) {
    Matcher parts = DURATION.matcher(text.strip());
    return !parts.matches()
        ? number(text)
        : number(parts.group(1))
            * switch (parts.group(2).toLowerCase(Locale.ROOT)) {
              case "ms" -> 1e-3;
              case "m", "min" -> 60;
              case "h" -> 3600;
              case "d" -> 86_400;
              default -> 1;
            };
  }

  /** For {@code --time-limit}. */
  public static final class Seconds implements CommandLine.ITypeConverter<Double> {
    @Override
    public Double convert(String text) throws Exception {
      return converter(Values::seconds).convert(text);
    }
  }

  private static Charset encoding(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          Table.quote(name) + " is no known encoding; try utf-8 or windows-1252", e);
    }
  }

  private static Path path(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw new IllegalArgumentException(
          Table.quote(name) + " cannot be a file's name here; a locale with UTF-8 may help", e);
    }
  }
}
