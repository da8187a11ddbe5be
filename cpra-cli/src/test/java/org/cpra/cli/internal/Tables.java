package org.cpra.cli.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes one small graph or network plainly, and again with odd names, headers and comments. */
final class Tables {
  private static final List<String> WORDS =
      split("p,c,e,a,b,d,t,x,m,in,start,end,sum,total,tag,anchor,time,st,from,to,A,B,D,count,id");
  private static final List<String> COMMENTS =
      split(
          "scale: 10,offset: 1,offset=2.5,vartype: real,From Paris to Lyon,"
              + "ranges from the tag to each anchor,source: survey of May,x y in metres,n = 5,"
              + "node range data,(0; 1): 2,maximize,0 1 2,time and date unknown,made by hand");
  private static final List<String> TITLES =
      split("My data,Maximize,Run 7 of the May survey,Export");
  private static final List<String> EXTRAS =
      split(
          "id,type,label,date,year,name,color,index,key,note,time,t,unit,units,rssi,device,status,n");
  private static final int CODES = 9;

  private final Random random;

  /** The kind is graph, qubo or network. Only a network has anchors. */
  record Files(String kind, String table, String anchors) {}

  record Pair(Files plain, Files odd) {}

  Tables(long seed) {
    random = new Random(new Random(seed * 7919).nextLong());
  }

  private static List<String> split(String text) {
    return List.of(text.split(","));
  }

  private <T> T any(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  private boolean onceIn(int times) {
    return random.nextInt(times) == 0;
  }

  private List<String> names(int count) {
    List<String> words = new ArrayList<>(WORDS);
    Collections.shuffle(words, random);
    IntFunction<String> style =
        any(
            List.of(
                Integer::toString,
                Integer::toString,
                i -> "" + (i + 1),
                i -> "" + (i + 1),
                i -> "" + (char) ('A' + i),
                i -> "" + (char) ('a' + i),
                i -> "n" + i,
                i -> "(" + i / 3 + ", " + i % 3 + ")",
                i -> "x[" + i + "]",
                i -> "Site " + (i + 1),
                i -> "1." + (i + 1),
                i -> "" + (i - 2),
                i -> "" + (1_700_000_000 + i),
                i -> "0x1F" + i,
                i -> "10.0.0." + i,
                i -> "aa:bb:0" + i,
                i -> i % 2 == 0 ? "" + i : "v" + i,
                words::get));
    List<String> names = IntStream.range(0, count).mapToObj(style).collect(Collectors.toList());
    if (onceIn(2)) {
      Collections.shuffle(names, random);
    }
    return names;
  }

  Pair next() {
    return onceIn(2) ? network() : graph(onceIn(3) ? "qubo" : "graph");
  }

  private Pair graph(String kind) {
    boolean weighted = kind.equals("qubo") || !onceIn(4);
    List<String> names = names((weighted ? 3 : 4) + random.nextInt(5));
    double step = onceIn(2) ? 1 : 0.25;
    List<List<String>> rows = new ArrayList<>();
    for (int j = 1; j < names.size(); j++) {
      for (int i = 0; i <= (kind.equals("qubo") ? j : j - 1); i++) {
        if (i == j - 1 || onceIn(2)) {
          String weight = ("" + step * any(List.of(1, 2, 2, 3, 5, 8, -1, -4))).replace(".0", "");
          rows.add(List.of(names.get(i), names.get(j), weight).subList(0, weighted ? 3 : 2));
        }
      }
    }
    List<String> header =
        split(
                any(
                    List.of(
                        "source,target,weight",
                        "From,To,Cost",
                        "u,v,w",
                        "i,j,value",
                        "a,b,weight",
                        "row,col,data",
                        "node1,node2,capacity",
                        "Source Node,Target Node,Edge Weight",
                        "n1,n2,score",
                        "tail,head,km")))
            .subList(0, weighted ? 3 : 2);
    return new Pair(
        new Files(kind, plain(split("from,to,weight").subList(0, header.size()), rows), ""),
        new Files(
            kind,
            onceIn(5) ? matrix(names, rows) : onceIn(5) ? counted(names, rows) : odd(header, rows),
            ""));
  }

  private String counted(List<String> names, List<List<String>> rows) {
    return odd(
        List.of(),
        Stream.concat(Stream.of(List.of("" + names.size(), "" + rows.size())), rows.stream())
            .toList());
  }

  /** One triangle. Without labels, it is right only for the names 1, 2 and so on. */
  private String matrix(List<String> names, List<List<String>> entries) {
    boolean hasSide = onceIn(2);
    List<List<String>> rows = new ArrayList<>();
    if (hasSide || onceIn(2)) {
      rows.add(Stream.concat(Stream.of("node").limit(hasSide ? 1 : 0), names.stream()).toList());
    }
    for (String from : names) {
      Stream<String> cells =
          names.stream()
              .map(
                  to ->
                      entries.stream()
                          .filter(entry -> entry.subList(0, 2).equals(List.of(from, to)))
                          .map(entry -> entry.size() > 2 ? entry.get(2) : "1")
                          .findFirst()
                          .orElse("0"));
      rows.add(Stream.concat(Stream.of(from).limit(hasSide ? 1 : 0), cells).toList());
    }
    return odd(List.of(), rows);
  }

  private Pair network() {
    int anchors = 3 + random.nextInt(3);
    int tags = 1 + random.nextInt(3);
    List<String> names = names(anchors + tags);
    boolean wide = onceIn(5);
    if (wide && onceIn(2)) {
      names.subList(anchors + 1, names.size()).clear();
      names.set(anchors, names.contains("tag") ? names.get(anchors) : "tag");
    }
    int scale = any(List.of(1, 1, 1000));
    double[][] at = new double[names.size()][];
    List<List<String>> points = new ArrayList<>();
    for (int i = 0; i < at.length; i++) {
      double radius = scale * (i < anchors ? 9 : 4);
      at[i] =
          new double[] {
            Math.rint(radius * Math.cos(2.4 * i)), Math.rint(radius * Math.sin(2.4 * i))
          };
      points.add(List.of(names.get(i), "" + (int) at[i][0], "" + (int) at[i][1]));
    }
    boolean sigmas = !wide && onceIn(4);
    boolean reversed = onceIn(4);
    List<List<String>> rows = new ArrayList<>();
    List<List<String>> fixes = new ArrayList<>();
    for (int round = random.nextInt(3); round >= 0; round--) {
      for (int i = anchors; i < at.length; i++) {
        fixes.add(new ArrayList<>(List.of(names.get(i))));
        for (int a = 0; a < anchors; a++) {
          double length =
              Math.hypot(at[i][0] - at[a][0], at[i][1] - at[a][1])
                  + 0.02 * scale * random.nextGaussian();
          String text = String.format(Locale.ROOT, scale == 1 ? "%.2f" : "%.0f", length);
          rows.add(
              List.of(
                      names.get(reversed ? a : i),
                      names.get(reversed ? i : a),
                      text,
                      "0." + (1 + a))
                  .subList(0, sigmas ? 4 : 3));
          fixes.get(fixes.size() - 1).add(text);
        }
      }
    }
    List<String> header = rangeHeader(names).subList(0, sigmas ? 4 : 3);
    List<String> top = new ArrayList<>(List.of(any(split("tag,id,robot,who,name"))));
    String form = any(List.of("%s", "%s", "range_%s", "%s dist"));
    names.subList(0, anchors).forEach(name -> top.add(String.format(form, name)));
    points = points.subList(0, anchors);
    return new Pair(
        new Files(
            "network",
            plain(split("from,to,distance,sigma").subList(0, header.size()), rows),
            plain(split("id,x,y"), points)),
        new Files(
            "network",
            wide ? odd(top, fixes) : odd(header, rows),
            odd(
                split(
                    any(
                        List.of(
                            "id,x,y",
                            "Name,Easting,Northing",
                            "n,x,y",
                            "anchor,X,Y",
                            "k,p,q",
                            "beacon,pos_x,pos_y"))),
                points)));
  }

  private List<String> rangeHeader(List<String> names) {
    // Under a "t", such names cannot be told from times.
    boolean likeTimes = names.get(0).matches("1\\.\\d|17\\d+");
    return split(
        any(
            List.of(
                "from,to,distance,sigma",
                "tag,anchor,range,std",
                "Source,Target,Length,SD",
                "i,j,d,sigma",
                "a,b,d,sd",
                likeTimes ? "s,q,d,sd" : "s,t,d,sd",
                likeTimes ? "u,v,r,sd" : "t,a,r,sd",
                "unit,anchor,range,std",
                "who,whom,far,sd",
                "device,beacon,metres,sd",
                "id,anchor,dist,sd",
                "Tag Name,Anchor Name,Raw Range,Raw Range Std",
                "node_a,node_b,measured,stddev")));
  }

  private static String plain(List<String> header, List<List<String>> rows) {
    return rows.stream()
        .map(row -> line(row, ","))
        .collect(Collectors.joining("", line(header, ","), ""));
  }

  private static String line(List<String> cells, String mark) {
    return cells.stream()
        .map(cell -> cell.contains(mark.substring(0, 1)) ? '"' + cell + '"' : cell)
        .collect(Collectors.joining(mark, "", "\n"));
  }

  private String odd(List<String> header, List<List<String>> body) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(new ArrayList<>(header));
    body.forEach(row -> rows.add(new ArrayList<>(row)));
    boolean headed = !header.isEmpty() && !onceIn(4);
    for (int extra = 0; headed && extra < 3 && onceIn(3); extra++) {
      addColumn(rows, header.size() == 2);
    }
    if (headed && onceIn(6)) {
      long order = random.nextLong();
      rows.forEach(row -> Collections.shuffle(row, new Random(order)));
    }
    String mark = any(List.of(",", ",", ",", " ", " ", "\t", ";", ", ", "|"));
    StringBuilder text = new StringBuilder(onceIn(10) ? any(TITLES) + "\n" : "");
    while (onceIn(3)) {
      text.append(any(List.of("# ", "#", "% ", "// "))).append(any(COMMENTS)).append('\n');
    }
    text.append(headed && onceIn(6) ? "# " : "");
    rows.stream().skip(headed ? 0 : 1).forEach(row -> text.append(line(row, mark)));
    return text + (onceIn(10) ? "# " + any(COMMENTS) + "\n" : "");
  }

  private void addColumn(List<List<String>> rows, boolean isBare) {
    int place = onceIn(2) ? rows.get(0).size() : random.nextInt(rows.get(0).size());
    IntFunction<String> cell =
        any(
            List.of(
                Integer::toString,
                r -> "px",
                r -> r % 3 == 0 ? "red" : "blue",
                r -> "" + (-50 - r % 7),
                r -> "2024-03-0" + (1 + r % 5),
                r -> r + ".5"));
    // Beside two ends alone, the releases differ on whether a column of amounts is the weight.
    List<String> titles = isBare ? EXTRAS.subList(0, CODES) : EXTRAS;
    rows.get(0)
        .add(place, any(titles.stream().filter(title -> !rows.get(0).contains(title)).toList()));
    IntStream.range(1, rows.size()).forEach(r -> rows.get(r).add(place, cell.apply(r)));
  }
}
