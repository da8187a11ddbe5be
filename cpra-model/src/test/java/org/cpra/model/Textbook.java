package org.cpra.model;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Seeded models with whole variables, each of a kind that one part of the search is made for. */
enum Textbook {
  /** Three knapsack rows. */
  KNAPSACKS {
    @Override
    void state(ModelBuilder m, SplittableRandom random) {
      List<Variable> x = list(18, i -> m.binary("x" + i));
      m.maximize(sum(18, i -> x.get(i).times(random.nextDouble(10, 60))));
      for (int r = 0; r < 3; r++) {
        m.subjectTo(sum(18, i -> x.get(i).times(random.nextInt(10, 60))).atMost(140));
      }
    }
  },
  /** Lot sizing with set-up costs. */
  LOTS {
    @Override
    void state(ModelBuilder m, SplittableRandom random) {
      Expression stock = Expression.of(0);
      Expression cost = Expression.of(0);
      for (int t = 0; t < 14; t++) {
        Variable made = m.variable("made" + t, 0, OPEN);
        Variable kept = m.variable("kept" + t, 0, OPEN);
        Variable setUp = m.binary("setUp" + t);
        m.subjectTo(
            stock.plus(made).minus(kept).equalTo(random.nextInt(10, 50)),
            made.atMost(setUp.times(700)));
        cost = cost.plus(kept).plus(setUp.times(random.nextInt(60, 140)));
        stock = kept;
      }
      m.minimize(cost);
    }
  },
  /** Facilities, each with one row for all its clients. */
  DEPOTS {
    @Override
    void state(ModelBuilder m, SplittableRandom random) {
      facilities(m, random, false);
    }
  },
  /** The same with squared costs. */
  SQUARED_DEPOTS {
    @Override
    void state(ModelBuilder m, SplittableRandom random) {
      facilities(m, random, true);
    }
  },
  /** Jobs on one machine, kept apart by a big M. */
  JOBS {
    @Override
    void state(ModelBuilder m, SplittableRandom random) {
      int[] lengths = random.ints(4, 5, 30).toArray();
      List<Variable> start =
          list(4, i -> m.variable("start" + i, 0, Arrays.stream(lengths).sum() - lengths[i]));
      for (int i = 0; i < 4; i++) {
        for (int j = 0; j < i; j++) {
          Expression first = m.binary("first" + i + j).times(1e9);
          m.subjectTo(
              start.get(i).plus(lengths[i]).minus(start.get(j)).atMost(first),
              start.get(j).plus(lengths[j]).minus(start.get(i)).plus(first).atMost(1e9));
        }
      }
      m.minimize(sum(4, i -> start.get(i).times(random.nextInt(1, 9))));
    }
  },
  /** A polynomial of degree four in bits. */
  QUARTIC {
    @Override
    void state(ModelBuilder m, SplittableRandom random) {
      List<Variable> x = list(9, i -> m.binary("x" + i));
      m.minimize(
          sum(
              50,
              t ->
                  random
                      .ints(0, 9)
                      .distinct()
                      .limit(2 + t % 3)
                      .<Expression>mapToObj(x::get)
                      .reduce(Expression::times)
                      .orElseThrow()
                      .times(random.nextGaussian())));
    }
  },
  /** Rectangles of given areas, in a row. */
  ROOMS {
    @Override
    void state(ModelBuilder m, SplittableRandom random) {
      List<Variable> widths = list(4, i -> m.variable("width" + i, 1, 6));
      Variable depth = m.variable("depth", 0, 20);
      Variable bays = m.integer("bays", 0, 30);
      widths.forEach(
          width -> m.subjectTo(Expression.of(random.nextInt(6, 20)).over(width).atMost(depth)));
      m.subjectTo(Expression.sum(widths).atMost(bays)).minimize(depth.times(3).plus(bays));
    }
  },
  /** Flows that are blended in one pool, which has a whole number of tanks. */
  BLEND {
    @Override
    void state(ModelBuilder m, SplittableRandom random) {
      List<Variable> in = list(4, i -> m.variable("in" + i, 0, 50));
      List<Variable> out = list(3, i -> m.variable("out" + i, 5, 40));
      Variable quality = m.variable("quality", 1, 4);
      Variable tanks = m.integer("tanks", 1, 6);
      m.subjectTo(
          Expression.sum(in).atMost(tanks.times(23)),
          Expression.sum(in).equalTo(Expression.sum(out)),
          sum(4, i -> in.get(i).times(i + 1)).equalTo(quality.times(Expression.sum(out))));
      m.maximize(
          sum(3, i -> out.get(i).times(quality.times(random.nextDouble(1, 3)).minus(4)))
              .minus(sum(4, i -> in.get(i).times(i * i * random.nextDouble(0.5, 1))))
              .minus(tanks));
    }
  },
  /** A partition of 25 elements into some of 120 sets, with one planted. */
  PARTITION {
    @Override
    void state(ModelBuilder m, SplittableRandom random) {
      List<Variable> x = partition(m, random);
      m.minimize(sum(120, i -> x.get(i).times(random.nextDouble(1, 9))));
    }
  },
  /** The same, with a quotient in the cost. */
  PRICED_PARTITION {
    @Override
    void state(ModelBuilder m, SplittableRandom random) {
      List<Variable> x = partition(m, random);
      Variable rate = m.variable("rate", 0.1, 5);
      Variable time = m.variable("time", 0, 90);
      m.minimize(
          sum(120, i -> x.get(i).times(random.nextDouble(1, 9))).plus(time).plus(rate.times(9)));
      m.subjectTo(rate.times(time).equalTo(9));
    }
  };

  private static final double OPEN = Double.POSITIVE_INFINITY;

  abstract void state(ModelBuilder m, SplittableRandom random);

  Model model(long seed) {
    ModelBuilder builder = Model.builder();
    state(builder, new SplittableRandom(seed));
    return builder.build();
  }

  private static List<Variable> partition(ModelBuilder m, SplittableRandom random) {
    List<Variable> x = list(120, i -> m.binary("x" + i));
    for (int element = 0; element < 25; element++) {
      int own = element / 3;
      m.subjectTo(
          sum(120, i -> x.get(i).times(i == own || (i > 8 && random.nextInt(9) == 0) ? 1 : 0))
              .equalTo(1));
    }
    return x;
  }

  private static void facilities(ModelBuilder m, SplittableRandom random, boolean squared) {
    List<Variable> open = list(6, i -> m.binary("open" + i));
    List<Variable> share = list(48, k -> m.variable("share" + k, 0, 1));
    for (int client = 0; client < 8; client++) {
      m.subjectTo(Expression.sum(share.subList(6 * client, 6 * client + 6)).equalTo(1));
    }
    for (int i = 0; i < 6; i++) {
      int own = i;
      m.subjectTo(sum(8, client -> share.get(6 * client + own)).atMost(open.get(i).times(8)));
    }
    m.minimize(
        sum(6, i -> open.get(i).times(random.nextDouble(20, 40)))
            .plus(
                sum(
                    48,
                    k ->
                        (squared ? share.get(k).squared() : share.get(k))
                            .times(random.nextDouble(5, 40)))));
  }

  private static List<Variable> list(int size, IntFunction<Variable> item) {
    return IntStream.range(0, size).mapToObj(item).toList();
  }

  private static Expression sum(int size, IntFunction<Expression> term) {
    return Expression.sum(IntStream.range(0, size).mapToObj(term).toList());
  }
}
