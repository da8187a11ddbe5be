package org.cpra.snl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cpra.io.Input;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Simulated logs of a tag that walks a line, in the forms that radios write. */
class RadioLogsTest {
  private static final double[][] ANCHORS = {{0, 0}, {10, 0}, {10, 8}, {0, 8}};
  private static final Input PLACES = text("id,x,y|A,0,0|B,10,0|C,10,8|D,0,8");
  private static final int FIXES = 12;

  private static Input text(String text) {
    return Input.of("f", text.replace('|', '\n').getBytes(StandardCharsets.UTF_8));
  }

  private static double[] at(double fix) {
    return new double[] {1 + 0.5 * fix, 2 + 0.25 * fix};
  }

  private static String range(int fix, int anchor) {
    return "" + Networks.distance(at(fix), ANCHORS[anchor]);
  }

  private static String group(int fix, int anchor) {
    return "," + "ABCD".charAt(anchor) + "," + range(fix, anchor);
  }

  private static String rows(String header, int count, IntFunction<String> row) {
    return IntStream.range(0, count)
        .mapToObj(row)
        .collect(Collectors.joining("|", header + "|", ""));
  }

  /** Each row begins with that text. */
  private static String wide(String header, IntFunction<String> start) {
    return rows(
        header,
        FIXES,
        i ->
            IntStream.range(0, 4)
                .mapToObj(a -> range(i, a))
                .collect(Collectors.joining(",", start.apply(i), "")));
  }

  private static String list(String header, IntFunction<String> start) {
    return rows(
        header, 4 * FIXES, r -> start.apply(r) + "ABCD".charAt(r % 4) + "," + range(r / 4, r % 4));
  }

  private static Network read(Input log) {
    return NetworkFiles.read(log, PLACES, 0).network();
  }

  private static void assertWalks(Network network) {
    Network tracked = network.tracked();
    Localization found = Localizer.auto().locate(tracked);
    assertThat(tracked.sensors()).hasSize(FIXES);
    for (int i = 0; i < FIXES; i++) {
      String id = tracked.sensors().get(i);
      assertThat(tracked.epoch(id).orElseThrow().node()).isEqualTo("tag");
      assertThat(found.position(id)).containsExactly(at(i), within(1e-6));
    }
  }

  static Stream<String> walks() {
    return Stream.of(
        wide("millis,A,B,C,D", i -> 100 * (i % 6) + ","),
        wide("time,A,B,C,D", i -> "3/4/2025 10:1" + i / 2 + ","),
        wide("time,A,B,C,D", i -> "7,"),
        wide(
            "Date,Time,A,B,C,D",
            i -> "2025-03-0" + (1 + i / 2) + (i % 2 == 0 ? ",09:00," : ",15:00,")),
        wide("time,status,A,B,C,D", i -> i + (i % 3 == 0 ? ",weak," : ",ok,")),
        wide("time,Zustand,A,B,C,D", i -> i + (i % 5 == 0 ? ",gut," : ",mies,")),
        wide("%time,range_A,range_B,range_C,range_D", i -> i + ","),
        wide("stamp,dist[0],dist[1],dist[2],dist[3]", i -> i + ","),
        wide("", i -> i + ".5,"),
        wide("", i -> ""),
        rows(
            "time,a1,r1,a2,r2,a3,r3",
            FIXES,
            i -> i + group(i, i % 4) + group(i, (i + 1) % 4) + group(i, (i + 2) % 4)),
        list("anchor,range", r -> ""),
        list(
            "%time,field.stamp,field.z,field.id,field.distanceFromTag", r -> r + "," + r + ",0.5,"),
        list("t,R,range_corr,anchor,range_raw", r -> r + ",0.0,0.0,"),
        list(
            "time,anchor_x,anchor_y,anchor_id,range",
            r -> r + "," + ANCHORS[r % 4][0] + "," + ANCHORS[r % 4][1] + ","),
        list("%time,field.seq,field.responder_id,field.distance", r -> r + "," + r + ","),
        list("time,anchor,range", r -> r / 10.0 + ","),
        list("time,anchor,range", r -> r % 24 / 4 + ","),
        list("t,id,dist", r -> r / 10.0 + ","),
        list("timestamp_ms,quality,bssid,distance", r -> r + "," + (90 + r % 3) + ","),
        list("", r -> "2025-03-04T10:00:" + (10 + r) + ","));
  }

  @ParameterizedTest
  @MethodSource("walks")
  void eachFixOfTheOneTagHasItsOwnPosition(String log) {
    assertWalks(read(text(log)));
  }

  @Test
  void whatIsAveragedOrReorderedIsSaid() {
    assertThat(read(text(list("time,anchor,range", r -> r / 8 + ","))).tracked().warnings())
        .containsExactly("averaged 24 readings with others of the same link and time");
    assertThat(read(text(wide("time,A,B,C,D", i -> i % 6 + ","))).tracked().warnings())
        .singleElement()
        .asString()
        .contains("clock goes back to 0");
    assertThat(read(text(wide("time,A,B,C,D", i -> i + ",") + "|,,,,n/a")).tracked().warnings())
        .noneMatch(warning -> warning.contains("tracked"));
  }

  @Test
  void aLogOutOfOrderIsSorted() {
    List<String> lines =
        new ArrayList<>(List.of(list("time,anchor,range", r -> r / 4 + ",").split("\\|")));
    Collections.shuffle(lines.subList(1, lines.size()), new Random(1));
    assertWalks(read(text(String.join("|", lines))));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tag,anchor,foo,bar|T,A,5,7|T,B,6,7|T,C,7,8",
        "foo,bar,A,B,C|x,p,5,5,5|y,p,6,6,6|y,q,7,7,7|z,r,8,8,8",
        "time,raw_A,raw_B,raw_C,mean_A,mean_B,mean_C|0,5,6,7,5,6,7"
      })
  void aRefusalOffersTwoOptionsThatBothWork(String log) {
    List<String> options =
        Pattern.compile("\\(--columns (\\S+)\\)")
            .matcher(catchThrowable(() -> read(text(log))).getMessage())
            .results()
            .map(found -> found.group(1))
            .toList();
    assertThat(
            options.stream()
                .map(
                    option ->
                        read(text(log).withColumns(columns(option))).links() > 0 ? option : ""))
        .hasSize(2)
        .doesNotHaveDuplicates()
        .doesNotContain("");
  }

  private static Map<String, String> columns(String option) {
    return Arrays.stream(option.split(","))
        .map(pair -> pair.split("="))
        .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tag,A,B,C|A,,3.1,4|A,,2.9,4|B,3,,5.1|B,3,,4.9",
        "time,node,A,B,C|0,A,0,3,4|1,B,3,0,5|2,A,0,3,4|3,C,4,5,0",
        "time,A-B,A-C,B-C|0,3.1,4,5|1,2.9,4,5",
        "anchor1,anchor2,range|A,B,3|A,C,4|B,C,5|B,A,3"
      })
  void anchorsThatRangeEachOtherGiveTheirLayout(String log) {
    Localization found = Localizer.auto().locate(NetworkFiles.read(text(log), null, 0).network());
    assertThat(found.network().sensors()).containsExactlyInAnyOrder("A", "B", "C");
    assertThat(Networks.distance(found.position("A"), found.position("B")))
        .isCloseTo(3, within(1e-6));
    assertThat(Networks.distance(found.position("C"), found.position("B")))
        .isCloseTo(5, within(1e-6));
  }

  /** The truth is logged four times for each fix, from that time on. */
  @ParameterizedTest
  @CsvSource({
    "'time,x,y', '', 0, 0",
    "'id,time,x,y', 'tag,', -0.13, 0",
    "'time,x,y', '', 0, 1700000000",
    "'', '', -0.13, 0"
  })
  void aTruthOnAnotherClockIsInterpolated(String header, String id, double first, double offset) {
    Network network = read(text(wide("time,A,B,C,D", i -> i + ","))).tracked();
    String truth =
        rows(
            header,
            4 * FIXES,
            r ->
                id
                    + (offset + first + r / 4.0)
                    + ","
                    + at(first + r / 4.0)[0]
                    + ","
                    + at(first + r / 4.0)[1]);
    List<String> warnings = new ArrayList<>();
    Map<String, double[]> found = NetworkFiles.readTruth(text(truth), network, warnings::add);
    assertThat(found).hasSize(FIXES);
    assertThat(Localizer.auto().locate(network).rmsd(found)).isLessThan(1e-6);
    assertThat(warnings).anyMatch(warning -> warning.contains("covers 12 of 12"));
  }

  @Test
  void anAnchorThatIsHiddenForAWhileIsNamed() {
    Network.Builder builder = Network.builder(2);
    Random random = new Random(1);
    for (int a = 0; a < 7; a++) {
      double[] anchor = {5 + 8 * Math.cos(a), 4 + 8 * Math.sin(a)};
      builder.anchor("a" + a, anchor);
      for (int i = 0; i < 100; i++) {
        double bias = a == 2 && i / 10 == 4 ? 1.5 : 0;
        builder
            .at(i)
            .range(
                "tag",
                "a" + a,
                Networks.distance(at(i / 10.0), anchor) + bias + 0.02 * random.nextGaussian());
      }
    }
    assertThat(Localizer.auto().locate(builder.build().tracked()).warnings())
        .anyMatch(warning -> warning.contains("gather on anchor a2"));
  }
}
