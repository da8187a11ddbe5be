package org.cpra.model.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cpra.io.InputException;
import org.cpra.io.text.TextLines;

/**
 * Watches the names of an LP file. The format takes almost any word for a new variable, so a slip
 * of notation would silently make another model. What no program would write is refused, and what
 * is only doubtful gets a warning.
 */
final class LpNames {
  private static final int MOST_WARNINGS = 5;

  // A larger file was not typed, and has no misspellings.
  private static final int TYPED = 300;

  private static final Pattern PUNCTUATED = Pattern.compile("[^\\p{L}\\d_.#\\[\\]]|^[\\d.]");
  private static final Pattern NO_NAME = Pattern.compile("[,;].*|.*[,;]|\\([^)]*|[^(]*\\)");
  private static final Pattern MATHEMATICS = Pattern.compile("[^(\\[]*[,;×·⋅²³≤≥√].*");
  private static final Pattern CALL =
      Pattern.compile("(?i)(sqrt|abs|exp|log|ln|sin|cos|min|max)\\((.*)\\)");
  private static final Pattern DOUBTFUL =
      Pattern.compile(".*\\p{L}.*/[\\d.]+|[(%].*|\\P{L}+|[^(]*\\).*|.*\\([^)]*");

  // Names of an objective, which need a colon after them.
  private static final Pattern TITLE = Pattern.compile("(?i)(obj|total|profit|cost|revenue)\\w*");

  private final Draft draft;
  private final TextLines lines;
  private final List<Seen> seen = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  private static final class Seen {
    final String name;
    final long line;

    /** The sections that declare it, such as {@code Bounds}. */
    Set<String> sections = Set.of();

    int terms;

    Seen(String name, long line) {
      this.name = name;
      this.line = line;
    }
  }

  LpNames(Draft draft, TextLines lines) {
    this.draft = draft;
    this.lines = lines;
  }

  /** In a term, if the section is empty. */
  Draft.Declaration variable(String name, String section) {
    Draft.Declaration variable = draft.variable(name);
    if (variable.index == seen.size()) {
      seen.add(new Seen(name, lines.number()));
      if (PUNCTUATED.matcher(name).find() && NO_NAME.matcher(name).matches()) {
        throw lines.fault(
            Values.quoted(name)
                + " is no name: an LP file has no parentheses around terms, no lists with commas, no decimal comma and no semicolon");
      }
    }
    Seen own = seen.get(variable.index);
    if (section.isEmpty()) {
      own.terms++;
    } else if (!own.sections.contains(section)) {
      own.sections =
          Stream.concat(own.sections.stream(), Stream.of(section))
              .collect(Collectors.toUnmodifiableSet());
    }
    return variable;
  }

  boolean isDeclared(int variable) {
    return !seen.get(variable).sections.isEmpty();
  }

  /** Whether a name with a hyphen is in no term. */
  boolean hasStrayHyphen() {
    return seen.stream().anyMatch(own -> own.terms == 0 && own.name.contains("-"));
  }

  /** Once all names are known. */
  void check() {
    seen.stream().filter(own -> PUNCTUATED.matcher(own.name).find()).forEach(this::checkNotation);
    List<Seen> unused = seen.stream().filter(own -> own.terms == 0).toList();
    if (seen.size() <= TYPED) {
      Map<String, List<Seen>> alike =
          seen.stream().collect(Collectors.groupingBy(own -> spelling(own.name)));
      seen.forEach(own -> checkSpelling(own, alike.getOrDefault(spelling(own.name), List.of())));
      if (warnings.isEmpty()) {
        draft.rows.forEach(this::checkLoners);
        seen.stream()
            .limit(1)
            .filter(first -> TITLE.matcher(first.name).matches())
            .forEach(this::checkLoner);
      }
    }
    if (!unused.isEmpty()) {
      Seen first = unused.get(0);
      warnings.add(
          0,
          place(first)
              + " is in no term, and so a further variable that changes nothing"
              + (unused.size() > 1 ? "; there are " + unused.size() + " such names" : ""));
    }
    draft.warnings.addAll(warnings.subList(0, Math.min(MOST_WARNINGS, warnings.size())));
  }

  private void checkNotation(Seen own) {
    Matcher call = CALL.matcher(own.name);
    boolean isCall = call.matches();
    boolean isFormula = isOfVariables(isCall ? call.group(2) : own.name, own.name);
    if (isFormula && (isCall || MATHEMATICS.matcher(own.name).matches())) {
      throw fault(own, "is no name but a formula or a list, which an LP file cannot hold");
    }
    if (isFormula || isCall || DOUBTFUL.matcher(own.name).matches()) {
      warnings.add(place(own) + " is read as the name of one variable, and not as a formula");
    }
  }

  /** Whether it has other variables, and beside them only numbers and punctuation. */
  private boolean isOfVariables(String text, String name) {
    List<String> words =
        Arrays.stream(text.split("[^\\p{L}\\d_.]+"))
            .map(word -> word.replaceFirst("^[\\d.]+", ""))
            .filter(word -> !word.isEmpty())
            .toList();
    return !words.isEmpty()
        && words.stream().allMatch(word -> draft.has(word) && !word.equals(name));
  }

  private static String spelling(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("(?<=\\p{L})[_(\\[](\\d+)[)\\]]?$", "$1");
  }

  private void checkSpelling(Seen own, List<Seen> alike) {
    for (Seen other : alike) {
      if (own.terms == 0 && other.terms > 0 && !other.sections.containsAll(own.sections)) {
        throw fault(
            own,
            "is in no term, but "
                + Values.quoted(other.name)
                + " is; names must be spelled alike, case and all");
      }
      if (own.terms == 1 && other.terms >= 1 && (other.terms > 1 || other.line < own.line)) {
        warnings.add(place(own) + " is another variable than " + Values.quoted(other.name));
      }
    }
    for (int cut = 1; own.terms == 1 && cut < own.name.length(); cut++) {
      if (draft.has(own.name.substring(0, cut)) && draft.has(own.name.substring(cut))) {
        warnings.add(place(own) + " is read as one variable; a product is written as [ x * y ]");
      }
    }
  }

  /** A variable whose only term is in an inequality does nothing, or makes that row say nothing. */
  private void checkLoners(Draft.Body row) {
    for (int i : row.lower == row.upper ? new int[0] : row.toRow().variables()) {
      checkLoner(seen.get(i));
    }
  }

  private void checkLoner(Seen own) {
    if (own.terms == 1 && own.sections.isEmpty()) {
      warnings.add(place(own) + " is a variable that occurs nowhere else; check its spelling");
    }
  }

  private String place(Seen own) {
    return lines.name() + ": line " + own.line + ": " + Values.quoted(own.name);
  }

  private InputException fault(Seen own, String cause) {
    return new InputException(lines.name(), own.line, Values.quoted(own.name) + " " + cause);
  }
}
