package org.cpra.global.internal;

import java.util.Locale;
import org.cpra.core.spi.Parameters;
import org.jspecify.annotations.Nullable;

/** What a study can switch off or set. The manual's page on the global solver explains each. */
public enum Setting {
  ENVELOPES,
  TANGENTS,
  SPLITS,
  ROW_PRODUCTS,
  TRIANGLES,
  RELAXED_POINT,
  DIVING,
  EXCHANGE,
  OPEN_RANGES,
  FRACTIONAL,
  VIOLATION,
  WIDEST,
  PROPAGATION,
  SHRINKING,
  SUMS_OF_SQUARES,
  LATTICE,
  ELLIPSOID,
  STARTS(8),
  ROOT_ROUNDS(80),
  NODE_ROUNDS(25),
  PROBES(6),
  RELIABLE(2),
  CUT_TOLERANCE(0.001),
  TAILING(0.02),
  DESCENT_SHARE(0.3),
  PULL(0.25);

  // Null for a switch.
  @SuppressWarnings("ImmutableEnumChecker")
  private final @Nullable Number initial;

  Setting() {
    initial = null;
  }

  Setting(Number initial) {
    this.initial = initial;
  }

  /** All of the solver's parameters, with their defaults. */
  public static Parameters defaults() {
    Parameters all =
        new Parameters().choice("relaxation", Parameters.AUTO, "linear", "semidefinite");
    for (Setting setting : values()) {
      all =
          setting.initial == null
              ? all.choice(setting.key(), "on", "off")
              : setting.initial instanceof Integer
                  ? all.count(setting.key(), setting.initial.toString())
                  : all.number(setting.key(), setting.initial.toString(), 0, 1);
    }
    return all;
  }

  String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
