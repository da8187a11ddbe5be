package org.cpra.verify.internal;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;
import org.cpra.io.InputException;
import org.cpra.io.text.TextLines;
import org.cpra.verify.Term;

/** A proof's lines, word by word. */
public final class Words {
  private static final int SHOWN = 30;

  private final Lookahead lines;
  private String text = "";
  private int at;

  public Words(TextLines lines) {
    this(new Lookahead(lines.name(), lines));
  }

  private Words(Lookahead lines) {
    this.lines = lines;
  }

  /** Takes out the case that comes next, if its memory lies between those sizes. */
  Optional<Words> takeCase(long least, long most) {
    return hasLine() ? lines.takeCase(least, most).map(Words::new) : Optional.empty();
  }

  /** About the memory of all lines so far. */
  long taken() {
    return lines.taken();
  }

  /** Whether another line follows, once this one is used up. */
  public boolean hasLine() {
    if (hasWord()) {
      throw unreadable("did not expect " + quoted(word()));
    }
    return lines.peek().isPresent();
  }

  /** Moves to the next line, and returns its first word. */
  public String line() {
    Flaw.unless(hasLine(), "the file ends before the proof does");
    text = lines.next();
    at = 0;
    return word();
  }

  /** Moves to the next line if it begins with that word, and says whether it did. */
  public boolean takes(String word) {
    return hasLine()
        && lines.peek().orElseThrow().split("\\s", 2)[0].equals(word)
        && line().equals(word);
  }

  /** Returns the rest of the line. */
  public String rest() {
    StringJoiner rest = new StringJoiner(" ");
    while (hasWord()) {
      rest.add(word());
    }
    return rest.toString();
  }

  boolean hasWord() {
    while (at < text.length() && text.charAt(at) <= ' ') {
      at++;
    }
    if (at == text.length() - 1 && text.charAt(at) == '\\') {
      text = lines.next();
      at = 0;
    }
    return at < text.length();
  }

  public String word() {
    if (!hasWord()) {
      throw unreadable("the line is cut short");
    }
    int from = at;
    while (at < text.length() && text.charAt(at) > ' ') {
      at++;
    }
    return text.substring(from, at);
  }

  public int index() {
    return index(word());
  }

  int index(String word) {
    try {
      return Math.toIntExact(Integer.toUnsignedLong(Integer.parseUnsignedInt(word)));
    } catch (NumberFormatException | ArithmeticException e) {
      throw unreadable("expected an index, not " + quoted(word));
    }
  }

  /** {@link Term#ONE} for the word {@code one}. */
  int indexOrOne() {
    String word = word();
    return word.equals("one") ? Term.ONE : index(word);
  }

  double number() {
    return number(word());
  }

  Rational rational() {
    return rational(word());
  }

  /** A number, or the exact quotient of two whole ones. */
  private Rational rational(String word) {
    if (word.indexOf('/') < 0) {
      return Rational.of(number(word));
    }
    if (!word.matches("-?\\d++/[1-9]\\d*+")) {
      throw unreadable("expected a fraction, not " + quoted(word));
    }
    String[] parts = word.split("/", -1);
    return Rational.of(new BigInteger(parts[0]), new BigInteger(parts[1]));
  }

  private double number(String word) {
    double value;
    try {
      value = Double.parseDouble(word);
    } catch (NumberFormatException e) {
      value = Double.NaN;
    }
    if (!Double.isFinite(value)) {
      throw unreadable("expected a finite number, not " + quoted(word));
    }
    return value;
  }

  /** The end of a range, which may be open. */
  public double end() {
    String word = word();
    return word.equals("inf")
        ? Double.POSITIVE_INFINITY
        : word.equals("-inf") ? Double.NEGATIVE_INFINITY : number(word);
  }

  /** The rest of the line, as numbers. */
  double[] numbers() {
    DoubleStream.Builder numbers = DoubleStream.builder();
    while (hasWord()) {
      numbers.add(number());
    }
    return numbers.build().toArray();
  }

  /** The rest of the line, as terms c, c:i or c:i:j. */
  List<Term> polynomial() {
    List<Term> terms = new ArrayList<>();
    while (hasWord()) {
      String[] parts = word().split(":", 3);
      terms.add(
          new Term(
              number(parts[0]),
              parts.length > 1 ? index(parts[1]) : Term.ONE,
              parts.length > 2 ? index(parts[2]) : Term.ONE));
    }
    return terms;
  }

  /** The rest of the line, as terms of any degree whose coefficients may be fractions. */
  ExactPolynomial exactPolynomial() {
    ExactPolynomial polynomial = new ExactPolynomial();
    while (hasWord()) {
      String[] parts = word().split(":", -1);
      polynomial.add(
          rational(parts[0]), Arrays.stream(parts).skip(1).mapToInt(this::index).toArray());
    }
    return polynomial;
  }

  String place() {
    return lines.name + ": line " + lines.number;
  }

  public InputException unreadable(String cause) {
    return new InputException(lines.name, lines.number, cause);
  }

  InputException unknown(String word) {
    return unreadable("did not expect " + quoted(word));
  }

  private static String quoted(String word) {
    return "'" + (word.length() > SHOWN ? word.substring(0, SHOWN) + "..." : word) + "'";
  }
}
