package org.cpra.io.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** What the headings of one header say: the weight of each as the name of each role. */
final class Naming {
  private final double[][] weights;

  // By place: the greatest weight as an essential role, and as any.
  private final double[] asEssential;
  private final double[] asAny;

  Naming(Sample sample, List<Role> roles) {
    List<Heading> headings = sample.headings();
    weights = new double[roles.size()][];
    asEssential = new double[headings.size()];
    asAny = new double[headings.size()];
    // Later columns qualify earlier ones, as in "distance_std".
    Set<String> context = new HashSet<>();
    for (int r = 0; r < weights.length; r++) {
      Role role = roles.get(r);
      double[] own =
          role.naming(
              headings, role.isEssential() ? role.hints() : context, sample.header.isComment());
      weights[r] = own;
      Arrays.setAll(asAny, i -> Math.max(asAny[i], own[i]));
      if (role.isEssential()) {
        Arrays.setAll(asEssential, i -> Math.max(asEssential[i], own[i]));
        context.addAll(role.column().numeric() ? role.column().names() : List.of());
        IntStream.range(0, own.length)
            .filter(i -> own[i] > 0)
            .boxed()
            .max(Comparator.comparingDouble(i -> own[i] - headings.get(i).words().size()))
            .ifPresent(i -> context.addAll(headings.get(i).words()));
      }
    }
  }

  double of(int role, int place) {
    return weights[role][place];
  }

  double asEssential(int place) {
    return asEssential[place];
  }

  double asAny(int place) {
    return asAny[place];
  }

  boolean hasKnownName() {
    return Arrays.stream(asAny).anyMatch(weight -> weight >= Role.LETTER);
  }
}
