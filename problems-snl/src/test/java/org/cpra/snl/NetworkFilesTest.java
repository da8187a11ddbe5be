package org.cpra.snl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.cpra.core.spi.Text;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.cpra.linalg.sparse.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sinks;

class NetworkFilesTest {
  private static final String MATRIX =
      ",1,2,3,4\n1,0,3,4,5\n2,3,0,5,\n3,4,5,0,3.5\n4,5,NaN,3.5,0\n";

  private static Input text(String text) {
    return Input.of("f", text.replace('/', '\n').getBytes(StandardCharsets.UTF_8));
  }

  private static List<String> links(Input input) {
    return Localizer.auto().locate(NetworkFiles.read(input, null, 0).network()).links().stream()
        .map(link -> link + " " + Text.brief(link.measured()))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "from,to,distance/1,2,3/1,3,4/1,4,5/2,3,5/3,4,3.5",
        "1 2 3/1 3 4/1 4 5/2 3 5/3 4 3.5",
        "Range;RSSI;Target;Source/3;-7;2;1/4;-7;3;1/5;-9;4;1/5;-8;3;2/3,5;-8;4;3",
        MATRIX,
        "Distances/id,1,2,3,4/1,,3,4,5/2,,,5,NA/3,,,,3.5/4",
        "0,3,4,5/3,0,5,-1/4,5,0,3.5/5,-1,3.5,0",
        "0 3 4 5/0 0 5 0/0 0 0 3.5/0 0 0 0",
        "NaN 3 4 5/3 NaN 5 NaN/4 5 NaN 3.5/5 NaN 3.5 NaN",
        "0/3,0/4,5,0/5,NA,3.5,0",
        "3/4,5/5,NA,3.5",
        "0,3,4,5/0,5,NaN/0,3.5/0",
        "3,4,5/5,NaN/3.5",
        ",,,/3,,,/4,5,,/5,,3.5,",
        "\t1\t2\t3\t4/1\t0/2\t3\t0/3\t4\t5\t0/4\t5\t\t3,5\t0"
      })
  void everyFormOfOneNetworkReadsAlike(String form) {
    assertThat(links(text(form))).containsExactly("1-2 3", "1-3 4", "1-4 5", "2-3 5", "3-4 3.5");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",a,b,c/a,0,3,4/b,3,0,5/c,4,5,0",
        "a,b,c/0,3,4/3,0,5/4,5,0",
        "a,0,3,4/b,3,0,5/c,4,5,0",
        "a b c/a 0 3 4/b 3 0 5/c 4 5 0",
        "a,b,3/a,c,4/b,c,5",
        "C,,A,B,Note/4,a,0,3,new/5,b,3,0,/0,c,4,5,checked",
        "```csv/from,to,distance/,,m/a,b,3/a,c,4/b,c,5/```"
      })
  void labelsMayStandOnEitherSide(String form) {
    assertThat(links(text(form))).containsExactly("a-b 3", "a-c 4", "b-c 5");
  }

  @Test
  void warnsOfIdsThatLookAlike() {
    assertThat(NetworkFiles.read(text("7,a,1/7.0,b,2"), null, 0).network().warnings())
        .containsExactly("f: '7' and '7.0' look alike, but are taken as two names");
  }

  @Test
  void saysHowAZeroWasRead() {
    assertThat(NetworkFiles.read(text("0,3,0/3,0,5/0,5,0"), null, 0).network().warnings())
        .containsExactly("f: 2 zeros off the diagonal read as missing, not as a distance of zero");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "from,to,distance/a,b,1/a,c,x@@line 3: the distance 'x'",
        "a,b,1,1/a,c,1@@line 2: some readings",
        "time,idA,idB,tdoa/0,a,b,1.5/1,b,c,0@@'tdoa' holds time differences",
        "tag,anchor,rssi/t,a,-60/t,b,-70@@'rssi' holds signal strengths",
        "tag,anchor/t,a/t,b@@no column is left that could be distance. They are 1 'tag' (words)",
        "from,to,distance@@no usable range",
        "a,b,1@id,x,y/a,0,0/a,1,1@line 3: 'a' already has",
        "a,b,1@id,x,y/q,0,0@none of its ids",
        "a,b,1@id,lat,lon/a,120,45@line 2: latitude 120"
      })
  void aFaultIsNamed(String ranges, String anchors, String message) {
    assertThatThrownBy(
            () -> NetworkFiles.read(text(ranges), anchors == null ? null : text(anchors), 0))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  private static final double[][] POINTS = {{0.3, 0.4}, {0.7, 0.2}, {0, 0}, {1, 0}, {0, 1}};

  /** The library cannot make a sparse matrix, so that one is laid out by hand behind the dense. */
  private static byte[] matFile(boolean sparse, boolean withTruth, int deflate) throws IOException {
    Matrix distances = Mat5.newMatrix(2, 5);
    Matrix x = Mat5.newMatrix(2, withTruth ? 5 : 3);
    for (int j = 0; j < 5; j++) {
      for (int i = 0; i < 2; i++) {
        if (i < j) {
          distances.setDouble(i, j, Networks.distance(POINTS[i], POINTS[j]));
        }
        if (withTruth || j >= 2) {
          x.setDouble(i, withTruth ? j : j - 2, POINTS[j][i]);
        }
      }
    }
    ByteBuffer buffer = ByteBuffer.allocate(4096).order(ByteOrder.nativeOrder());
    Mat5.newWriter(Sinks.wrap(buffer))
        .setDeflateLevel(deflate)
        .writeMat(
            Mat5.newMatFile()
                .addArray("xMatrix0", x)
                .addArray(sparse ? "unused" : "distanceMatrix0", distances));
    if (sparse) {
      int[] rows = {0, 0, 1, 0, 1, 0, 1};
      IntStream.of(14, 192, 6, 8, 5, 7, 5, 8, 2, 5, 1, 15).forEach(buffer::putInt);
      buffer.put("distanceMatrix0\0".getBytes(StandardCharsets.US_ASCII));
      IntStream.of(5, 28, 0, 0, 1, 0, 1, 0, 1, 0, 5, 24, 0, 0, 1, 3, 5, 7, 9, 56)
          .forEach(buffer::putInt);
      for (int t = 0; t < rows.length; t++) {
        buffer.putDouble(distances.getDouble(rows[t], 1 + (t + 1) / 2));
      }
    }
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  @ParameterizedTest
  @CsvSource({"true, true", "false, false"})
  void readsSfsdpsMatFiles(boolean sparse, boolean withTruth) throws IOException {
    Dataset data = NetworkFiles.read(Input.of("f.mat", matFile(sparse, withTruth, 6)), null, 0);
    assertThat(data.truth()).hasSize(withTruth ? 2 : 0);
    assertThat(Localizer.auto().locate(data.network()).position("2"))
        .containsExactly(new double[] {0.7, 0.2}, within(1e-9));
  }

  @Test
  void whatIsWrittenReadsBack(@TempDir Path folder) {
    Dataset data = Simulation.radio(3, 20, 5, 0.7, 0.1, 1);
    NetworkFiles.write(data, folder);
    Network back = NetworkFiles.read(folder.resolve("ranges.csv"), folder.resolve("anchors.csv"));
    assertThat(back.normalized.ranges.distance)
        .isEqualTo(data.network().normalized.ranges.distance);
    assertThat(NetworkFiles.readTruth(Input.of(folder.resolve("truth.csv")), back).get("s3"))
        .isEqualTo(data.truth().get("s3"));
  }

  @Test
  void aDamagedFileGivesAResultOrAClearError() throws IOException {
    byte[] anchors = "id,x,y\n1,0,0\n2,3,0\n".getBytes(StandardCharsets.UTF_8);
    byte[] list =
        "from,to,distance,sigma\n1,2,3,.1\n1,3,4,.1\n2,3,5,.1\n3,4,2,.2\n4,1,2,.1\n"
            .getBytes(StandardCharsets.UTF_8);
    List<byte[]> samples =
        List.of(
            list,
            MATRIX.getBytes(StandardCharsets.UTF_8),
            matFile(true, true, 0),
            matFile(false, false, 6),
            anchors);
    Random random = new Random(1);
    int solved = 0;
    for (int trial = 0; trial < 1000; trial++) {
      byte[] bytes = samples.get(trial % 5).clone();
      for (int hit = random.nextInt(3); hit >= 0; hit--) {
        bytes[random.nextInt(bytes.length)] =
            random.nextInt(4) == 0
                ? (byte) random.nextInt()
                : (byte) "0123456789,;.\n\"-e# ".charAt(random.nextInt(19));
      }
      Input damaged =
          Input.of(
              "f",
              random.nextInt(5) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);
      try {
        Network network =
            NetworkFiles.read(
                    trial % 5 == 4 ? Input.of("f", list) : damaged,
                    trial % 5 == 4 ? damaged : null,
                    0)
                .network();
        Localization result =
            (trial % 2 == 0 ? Localizer.auto() : Localizer.auto().robust()).locate(network);
        solved++;
        assertThat(network.sensors())
            .allMatch(id -> Double.isFinite(Vectors.norm(result.position(id))));
      } catch (InputException e) {
        assertThat(e).hasMessageStartingWith("f: ");
      }
    }
    assertThat(solved).isBetween(120, 880);
  }
}
