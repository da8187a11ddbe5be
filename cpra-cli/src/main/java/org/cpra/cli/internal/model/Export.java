package org.cpra.cli.internal.model;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.cpra.cli.internal.shell.Action;
import org.cpra.cli.internal.shell.Console;
import org.cpra.cli.internal.solve.Content;
import org.cpra.io.Input;
import org.cpra.io.text.Outputs;
import org.cpra.model.Model;
import org.cpra.model.Sdpa;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code export}. */
@Command(
    description =
        "Write a model's canonical form, or its relaxation for another semidefinite solver.",
    footer = "model.lp --format sdpa --out model.dat-s")
public final class Export implements Action {
  /** What to write. */
  enum Format {
    CANONICAL,
    SDPA
  }

  @Parameters(
      paramLabel = "MODEL",
      description = "An LP, MPS, NL or QPLIB file; or - for standard input.")
  Path file = Path.of("-");

  @Option(names = "--format", paramLabel = "FORMAT", description = "canonical (default) or sdpa.")
  Format format = Format.CANONICAL;

  @Option(names = "--out", paramLabel = "F", description = "Write here, not to standard output.")
  @Nullable Path out;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The input's code page, such as windows-1251.")
  @Nullable Charset encoding;

  @Override
  public int run(Console console) throws IOException {
    Outputs.check(out == null ? List.of() : List.of(out), List.of(file));
    Model model =
        Content.read(
            file,
            () ->
                Model.read(
                    encoding == null ? Input.of(file) : Input.of(file).withEncoding(encoding)),
            Content.MODEL);
    model.warnings().forEach(console::warn);
    Outputs.Content content =
        format == Format.SDPA
            ? text -> Sdpa.write(model.problem(), text)
            : text -> text.write(Console.printable(model.canonicalForm()));
    if (out == null || Outputs.isStandardOutput(out)) {
      content.writeTo(console.out);
    } else {
      Outputs.write(out, content);
    }
    return ANSWER;
  }
}
