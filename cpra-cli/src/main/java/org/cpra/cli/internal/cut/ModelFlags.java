package org.cpra.cli.internal.cut;

import org.cpra.cli.internal.shell.UsageException;
import org.cpra.io.Input;
import org.cpra.maxcut.BinaryModel;
import org.cpra.maxcut.GraphFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options that make a function of a file of entries; {@code verify} needs them as the solve had
 * them.
 */
public final class ModelFlags {
  @Option(
      names = "--symmetric",
      negatable = true,
      description =
          "The file lists one triangle of a symmetric matrix, so an entry off the diagonal counts twice. Formats that declare this need no option.")
  @Nullable Boolean symmetric;

  @Option(
      names = "--instance",
      paramLabel = "N",
      description = "Which problem of an OR-Library file (1).")
  @Nullable Integer instance;

  public BinaryModel read(Input file, boolean ising) {
    Integer chosen = instance;
    Input input = chosen == null ? file : UsageException.guard(() -> file.withInstance(chosen));
    if (symmetric == null) {
      return ising ? GraphFiles.readIsing(input) : GraphFiles.readQubo(input);
    }
    return ising ? GraphFiles.readIsing(input, symmetric) : GraphFiles.readQubo(input, symmetric);
  }
}
