package org.cpra.model.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cpra.core.internal.curve.Curves;
import org.cpra.model.internal.formula.Formula;

/**
 * The expression trees of an NL file, which lists each operator before its operands (Gay, Writing
 * .nl Files, 2005).
 */
final class NlExpressions {
  // By operation code: a name, after the number of operands; * where the next line gives that
  // number.
  private static final Map<Integer, String> OPERATORS =
      table(
          "0 2+ 1 2- 2 2* 3 2/ 4 2mod 5 2^ 6 2less 11 *min 12 *max 13 1floor 14 1ceil 15 1abs 16 1neg 20 2or 21 2and 22 2lt 23 2le 24 2eq 28 2ge 29 2gt 30 2ne 34 1not 35 3if "
              + "37 1tanh 38 1tan 39 1sqrt 40 1sinh 41 1sin 42 1log10 43 1log 44 1exp 45 1cosh 46 1cos 47 1atanh 48 2atan2 49 1atan 50 1asinh 51 1asin 52 1acosh 53 1acos 54 *sum "
              + "55 2div 56 2precision 57 2round 58 2trunc 74 *alldiff 76 2^ 77 1square 78 2^");

  /** The variables, and then the defined ones so far. */
  final Map<Integer, Formula> variables = new HashMap<>();

  /** How many variables it takes to cover all that have been in a tree. */
  int reached;

  private final NlFields lines;
  private final Budget budget;

  private record Pending(String name, int operands, List<Formula> found) {}

  NlExpressions(NlFields lines, Budget budget) {
    this.budget = budget;
    this.lines = lines;
  }

  private static Map<Integer, String> table(String pairs) {
    String[] words = pairs.split(" ", -1);
    return IntStream.range(0, words.length / 2)
        .boxed()
        .collect(Collectors.toMap(t -> Integer.valueOf(words[2 * t]), t -> words[2 * t + 1]));
  }

  Formula variable(int index) {
    Formula variable = variables.get(index);
    if (variable == null) {
      throw lines.fault("there is no variable " + index);
    }
    return variable;
  }

  /** It does not recurse, since a long sum may be a deep tree. */
  Formula read() {
    Deque<Pending> open = new ArrayDeque<>(List.of(new Pending("", 1, new ArrayList<>())));
    while (true) {
      Pending last = open.element();
      if (last.found.size() < last.operands) {
        readNode(open);
      } else if (open.size() == 1) {
        return last.found.get(0);
      } else {
        open.pop();
        open.element().found.add(apply(last.name, last.found));
      }
    }
  }

  private void readNode(Deque<Pending> open) {
    char kind = lines.letter();
    budget.countEntry();
    switch (kind) {
      case 'n' -> open.element().found.add(new Formula.Constant(lines.coefficient()));
      case 's', 'l' -> open.element().found.add(new Formula.Constant(lines.whole(kind == 's')));
      case 'v' -> {
        Formula variable = variable(lines.count());
        reached =
            variable instanceof Formula.Unknown unknown
                ? Math.max(reached, unknown.index() + 1)
                : reached;
        open.element().found.add(variable);
      }
      case 'o' -> {
        int code = lines.count();
        String operator = OPERATORS.get(code);
        if (operator == null) {
          throw lines.fault("the operator o" + code + " has no canonical form");
        }
        open.push(
            new Pending(
                operator.substring(1),
                operator.charAt(0) == '*' ? lines.next().count() : operator.charAt(0) - '0',
                new ArrayList<>()));
      }
      default -> throw lines.fault("expected a number, a variable or an operator");
    }
  }

  private static Formula apply(String name, List<Formula> operands) {
    return switch (name) {
      case "+", "sum" ->
          Formula.sum(operands.stream().map(operand -> new Formula.Weighted(1, operand)).toList());
      case "-" -> Formula.sum(operands.get(0), -1, operands.get(1));
      case "neg" -> Formula.scaled(-1, operands.get(0));
      case "*" -> Formula.product(operands.get(0), operands.get(1));
      case "/" -> Formula.quotient(operands.get(0), operands.get(1));
      case "^" -> Formula.power(operands.get(0), operands.get(1));
      case "square" -> Formula.power(operands.get(0), new Formula.Constant(2));
      case "log10" -> Formula.log10(operands.get(0));
      case "min", "max" ->
          operands.isEmpty()
              ? new Formula.Unsupported(name, operands)
              : Formula.extreme(name.equals("max") ? 1 : -1, operands);
      case "asinh", "acosh", "atanh" -> area(name, operands.get(0));
      default ->
          Curves.named(name)
              .map(curve -> Formula.call(curve, operands.get(0)))
              .orElseGet(() -> new Formula.Unsupported(name, operands));
    };
  }

  /** An inverse hyperbolic function, by its logarithm. */
  private static Formula area(String name, Formula x) {
    Formula one = new Formula.Constant(1);
    if (name.equals("atanh")) {
      return Formula.scaled(
          0.5,
          Formula.sum(
              Formula.call(Curves.LOG, Formula.sum(one, 1, x)),
              -1,
              Formula.call(Curves.LOG, Formula.sum(one, -1, x))));
    }
    Formula root =
        Formula.call(
            Curves.SQRT, Formula.sum(Formula.product(x, x), name.equals("asinh") ? 1 : -1, one));
    return Formula.call(Curves.LOG, Formula.sum(x, 1, root));
  }
}
