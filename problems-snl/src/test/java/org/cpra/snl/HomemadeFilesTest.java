package org.cpra.snl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import org.cpra.io.Input;
import org.cpra.io.text.Csv;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Files as people and their instruments really write them. A bar stands for a line break. In each,
 * T is at (3, 4) m.
 */
class HomemadeFilesTest {
  private static final String ANCHORS = "id,x,y|A,0,0|B,6,0|C,0,8|D,3,0";

  private static Input text(String text) {
    return Input.of("f", text.replace('|', '\n').getBytes(StandardCharsets.UTF_8));
  }

  private static Network read(String ranges, String anchors) {
    return NetworkFiles.read(text(ranges), text(anchors), 0).network();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "from,to,distance_mm|T,A,5000|T,B,5000|T,C,5000|T,D,4000",
        "from to distance (cm)|T A 500|T B 500|T C 500|T D 400",
        "from,to,distance|,,mm|T,A,5000|T,B,5000|T,C,5000|T,D,4000",
        "from,to,distance,unit|T,A,5,m|T,B,500,cm|T,C,5,m|T,D,0.004,km",
        "from,to,distance|T,A,5 m|T,B,500cm|T,C,5.0 m|T,D,4 metres",
        "T A 5 m|T B 500 cm|T C 5 m|T D 4 m",
        "from;to;distance|T;A;5,0 m|T;B;5 m|T;C;5 m|T;D;4 m",
        "from,to,\"distance|(m)\"|T,A,5|T,B,5|T,C,5|T,D,4",
        "T,D,n/a|T,A,5|T,B,5|T,C,5|T,D,",
        "# ranges from the tag to each anchor, distance in m|T,A,5|T,B,5|T,C,5",
        "from,to,distance,note,range_std|T,A,5,run # 1,0.001|T,B,5,run # 1,0.001|T,C,5,,0.001|T,D,9,run # 2,1e4",
        "len,sender,receiver|5,T,A|5,T,B|5,T,C",
        "Tag Name,Anchor Name,Raw Range|T,A,5|T,B,5|T,C,5",
        "T,A,5,1700000000|T,B,5,1700000001|T,C,5,1700000002",
        "2026-01-02T10:00:00,T,A,5|2026-01-02T10:00:01,T,B,5|2026-01-02T10:00:02,T,C,5",
        "from,to,distance|T,A,5|T,B,5|T,C,5|Total,,15",
        "tag,A,B,C,D|T,5,5,5,4",
        ",A,B,C|T,5,5,5",
        "robot,range_A,range_B,range_C|T,5,5,5|a,1.5,4.5,8.1|b,2.5,3.5,8.4|c,3.5,2.5,8.7",
        "Anchor,T,U,V|A,5,1,10|B,5,5,8|C,5,8,6|Total,15,14,24",
        "time,robot,A,B,C,D|0,T,5,5,,4|1,T,5,5,5,4",
        "id,range_A (mm),range_B (mm),range_C (mm)|T,5000,5000,5000",
        "tag,d_A,d_B,d_C,sigma|T,5,5,5,0.1",
        "t,a,r|T,A,5|T,B,5|T,C,5",
        "unit,anchor,range|T,A,5|T,B,5|T,C,5",
        "from,to,distance,units|T,A,5,px|T,B,5,px|T,C,5,px",
        "from,to,distance,std|T,A,5,0|T,B,5,0.1|T,C,5,",
        "from,to,distance,std|T,A,5,0|T,B,5,0|T,C,5,0",
        "phone,mac,distanceMm,distanceStdDevMm,rssi|T,A,5000,80,-50|T,B,5000,0,-51|T,C,5000,90,-52",
        "Anchor,T,U,V|A,5,1,10|B,5,5,8|C,5,8,6",
        "0,1,2|T,A,5|T,B,5|T,C,5",
        ",0,1,2|0,T,A,5|1,T,B,5|2,T,C,5",
        "0.1 T A 5|0.2 T B 5|0.3 T C 5",
        "tag,A (m),C (m),D (m)|T,5,5,4",
        "tag,A RTT(mm),B RTT(mm),C RTT(mm),A RSS(dBm),B RSS(dBm),C RSS(dBm)|T,5000,5000,5000,-50,-60,-70",
        "tag,d1,d2,d3,d4|T,5,5,5,4",
        "time,hall,cart,A,B,C|0,west,T,5,5,5|0,west,U,10,8,6|1,west,T,5,5,5|1,west,U,10,8,6"
      })
  void everyFormLocatesTheTag(String ranges) {
    assertThat(Localizer.auto().locate(read(ranges, ANCHORS)).position("T"))
        .containsExactly(new double[] {3, 4}, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "id,x_mm,y_mm|A,0,0|B,6000,0|C,0,8000@1000",
        "id,x,y,unit|A,0,0,cm|B,6,0,m|C,0,800,cm@100",
        "name,local_x,local_y|A,0,0|B,6,0|C,0,8@1",
        "A,0,0|B,6,0|C,0,8|T,,@1",
        "id,x,y,z|A,0,0,|B,6,0,|C,0,8,@1",
        "id,x,y|A,0,0|B,6,0|C,0,8|T,,|U,,|V,,|W,,@1"
      })
  void theAnswerIsInTheAnchorsUnit(String anchors, double unit) {
    assertThat(
            Localizer.auto()
                .locate(read("from,to,range (m)|T,A,5|T,B,5|T,C,5", anchors))
                .position("T"))
        .containsExactly(new double[] {3 * unit, 4 * unit}, within(1e-6 * unit));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      value = {
        "from,to,distance,spread|T,A,5,0.1@'spread' holds numbers",
        "from,to,distance,rssi_std|T,A,5,2@'rssi_std' holds numbers",
        "T A 4.5 5.5|T B 4.5 5.5@column 4 was taken as each reading's sigma",
        "from,to,distance|T,A,5|T,B,@1 blank reading, first on line 3",
        "tag,A,B,E|T,5,5,2@'E' holds numbers",
        "time,foo,A,B,C|0,T,5,5,5@'foo' was taken as from",
        "from,to,distance,std|T,A,5,0|T,B,5,0.1@1 reading without a positive sigma",
        "tag,d1,d2,d3,d4|T,5,5,5,4@in the order of their file",
        "from,to,distance (ft)|T,A,5@anchors state no unit"
      })
  void whatIsInDoubtIsNamed(String ranges, String warning) {
    assertThat(read(ranges, ANCHORS).warnings()).anyMatch(line -> line.contains(warning));
  }

  @Test
  void aBlankCoordinateIsSoughtAndAnAnchorsSigmaIsNamed() {
    Network network =
        read("T,A,13|T,B,13|T,C,13", "id,x,y,z,sigma|A,0,0,13,1|B,6,0,13,1|C,0,8,13,1|T,,,1,1");
    assertThat(Localizer.auto().locate(network).position("T"))
        .containsExactly(new double[] {3, 4, 1}, within(1e-6));
    assertThat(network.warnings()).containsExactly("f: column 'sigma' is not used");
  }

  @ParameterizedTest
  @CsvSource({
    "0.5, 1.5",
    "23:59:59.5, 00:00:00.5",
    "2026-01-02 10:00:00, 2026-01-02T12:00:01+02:00",
    "lap b, lap a"
  })
  void aWideLogIsTrackedUnderItsOwnTimes(String first, String second) throws IOException {
    Localization found =
        Localizer.auto()
            .locate(
                read(
                        "time,A,B,C,D|"
                            + first
                            + ",5,5,5,4|"
                            + second
                            + ",10,8,6,"
                            + Math.hypot(3, 8),
                        ANCHORS)
                    .tracked());
    StringWriter out = new StringWriter();
    NetworkFiles.write(found, out);
    assertThat(out.toString())
        .startsWith("id,time,x,y,verdict,sd_x,sd_y\ntag," + Csv.text(first) + ",");
    assertThat(found.position("tag@" + second)).containsExactly(new double[] {6, 8}, within(1e-6));
    assertThat(found.rmsd(NetworkFiles.readTruth(text(out.toString()), found.network()))).isZero();
  }
}
