package org.cpra.io.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.cpra.io.Input;
import org.cpra.io.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
  private static final List<Columns.Column> FORMAT =
      List.of(
          Columns.Column.text("id name"),
          Columns.Column.number(true, "x"),
          Columns.Column.number(false, "y"));
  private static final String CLEAN = "id,x,y\nZürich,1.5,-2\nb 2,30.25,4e-3\n";
  private static final List<String> EXPECTED = List.of("Zürich 1.5 -2.0", "b 2 30.25 0.004");

  private final List<String> warnings = new ArrayList<>();

  private List<String> read(Input input) {
    try (Source source = new Source(input)) {
      Table table = new Table(source, 3, warnings::add);
      Columns columns = Columns.find(table, FORMAT);
      List<String> rows = new ArrayList<>();
      while (columns.next()) {
        rows.add(
            Names.read(table, columns.place(0), "id")
                + " "
                + table.number(columns.place(1), "x")
                + " "
                + table.number(columns.place(2), "y"));
      }
      return rows;
    }
  }

  private List<String> read(String text) {
    return read(Input.of("f.csv", text.getBytes(StandardCharsets.UTF_8)));
  }

  static Stream<String> ordinaryForms() {
    return Stream.of(
        CLEAN,
        "\ufeff" + CLEAN,
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.strip(),
        CLEAN.replace(',', ';'),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(',', '|'),
        CLEAN.replace(',', ';').replace('.', ','),
        CLEAN.replace(",", " , "),
        CLEAN.replace("id,x,y", "Name,X (m),Y [m]"),
        CLEAN.replace("id,x,y\n", ""),
        "# " + CLEAN,
        "Survey of May, by the lake\n\n" + CLEAN,
        "sep=,\n" + CLEAN.replace("\n", ",,\n,,,\n"),
        CLEAN.replace("-2\n", "-2 # checked\n% note\nid,x,y\n"),
        CLEAN.replace("ü", "u\u0308").replace("-2", "\u22122"),
        "y,note,id,x\n-2,\"two\nlines, \"\"quoted\"\"\",Zürich,1.5\n4e-3,,b 2,\"30,25\"\n",
        "id   x y\nZürich 1,5\t-2\n\"b 2\"  30,25 0,004\n");
  }

  @ParameterizedTest
  @MethodSource("ordinaryForms")
  void anOrdinaryFileReadsAsTheCleanOne(String text) {
    assertThat(read(text)).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UTF-16",
        "UTF-16LE",
        "UTF-16BE",
        "x-UTF-16LE-BOM",
        "X-UTF-32LE-BOM",
        "windows-1252"
      })
  void readsEveryEncodingAlsoGzipped(String encoding) throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped)) {
      out.write(CLEAN.getBytes(encoding));
    }
    assertThat(read(Input.of("f", CLEAN.getBytes(encoding)))).isEqualTo(EXPECTED);
    assertThat(read(Input.of("f", zipped.toByteArray()))).isEqualTo(EXPECTED);
    assertThat(warnings.isEmpty()).isEqualTo(!encoding.equals("windows-1252"));
  }

  @Test
  void readsANamedCodePage() {
    Charset cyrillic = Charset.forName("windows-1251");
    assertThat(read(Input.of("f", "Щука,1,2".getBytes(cyrillic)).withEncoding(cyrillic)))
        .containsExactly("Щука 1.0 2.0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "id,x,y/a,1,2/b,one,2@line 3: the x 'one' is not a number",
        "id,x,y/a,1,5,2,5@line 2: 5 fields",
        "id;x;y/a;1,234;2.5@line 2: a number like 1,234",
        "id,x,y/a,\"1,234\",2@line 2: a number like 1,234",
        "id,x,y/a,1@line 2: the y is missing",
        "id,x,y/\"a,1,2@line 2: a quotation mark",
        "id,x,y/a,1e99,2@line 2: '1e99' is beyond",
        "/ /@the file holds no data"
      })
  void aFaultNamesTheFileTheLineAndTheCause(String text, String message) {
    assertThatThrownBy(() -> read(text.replace('/', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("f.csv: " + message);
  }

  @Test
  void thePublishedWaysToFindColumnsKeepTheirMeaning() {
    byte[] text =
        "Survey\nkm,name,x,where\n1.5,a,2,here\n2.5,b,3,there\n".getBytes(StandardCharsets.UTF_8);
    try (Source source = new Source(Input.of("f", text))) {
      Table table = new Table(source, 3, warnings::add);
      assertThat(Columns.named(table, List.of(Columns.Column.text("from")))).isEmpty();
      List<Columns.Column> format =
          List.of(FORMAT.get(0), FORMAT.get(2), Columns.Column.optional("town"), FORMAT.get(1));
      Columns columns = Columns.under(table, table.sample(2).get(1), format, new int[] {2});
      assertThat(columns.adopt(1)).isTrue();
      assertThat(columns.adopt(2)).isTrue();
      assertThat(IntStream.range(0, 4).map(columns::place)).containsExactly(1, 0, 3, 2);
      table.skipThrough(4);
      assertThat(Columns.named(table, FORMAT)).isEmpty();
    }
  }

  @Test
  void refusesAnEndlessLine() {
    assertThatThrownBy(() -> read("a".repeat(Limits.LINE_BYTES + 1)))
        .hasMessageContaining("line 1: the line is longer");
  }

  @Test
  void numbersReadExactlyAsTheJdkReadsThem() {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder text = new StringBuilder("id,x,y\n");
    List<String> expected = new ArrayList<>();
    for (int row = 0; row < 20_000; row++) {
      String number =
          new BigDecimal(
                  random.nextDouble(-1, 1) * Math.pow(10, random.nextInt(-12, 12)),
                  new MathContext(random.nextInt(1, 20)))
              .toString();
      text.append("n,").append(number).append(",0\r\n");
      expected.add("n " + Double.parseDouble(number) + " 0.0");
    }
    assertThat(read(text.toString())).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "=SUM(A1)",
        "+1",
        "@cmd",
        "-x",
        "-7",
        "'=a",
        "'plain",
        "<script>",
        "a,b",
        "say \"hi\"",
        "#1",
        "a # b"
      })
  void anIdStaysTextAndReadsBack(String id) {
    assertThat(Csv.text(id)).doesNotMatch("\"?([=+@]|-\\D).*");
    assertThat(read("id,x,y\n" + Csv.text(id) + ",1,2\n")).containsExactly(id + " 1.0 2.0");
  }

  @Test
  void aFailedWriteLeavesTheOldFileAndAnInputIsNeverAnOutput(@TempDir Path folder)
      throws IOException {
    Path file = Files.writeString(folder.resolve("old.csv"), "old");
    assertThatThrownBy(
            () ->
                Outputs.write(
                    file,
                    out -> {
                      out.write("new");
                      throw new IOException("disk full");
                    }))
        .hasMessageContaining("disk full");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("old.csv");
    Path link = Files.createSymbolicLink(folder.resolve("link.csv"), file);
    assertThatThrownBy(() -> Outputs.check(List.of(link), List.of(file)))
        .hasMessageContaining("is also an input");
  }
}
