package org.cpra.global.internal;

import java.util.EnumMap;
import java.util.Map;
import org.cpra.core.spi.Parameters;

/** The parameters of one solve, read once. */
public final class Settings {
  public final boolean allowsLinear;
  public final boolean allowsSemidefinite;

  private final Map<Setting, Double> values = new EnumMap<>(Setting.class);

  public Settings(Parameters parameters) {
    allowsLinear = !parameters.is("relaxation", "semidefinite");
    allowsSemidefinite = !parameters.is("relaxation", "linear");
    for (Setting setting : Setting.values()) {
      String key = setting.key();
      values.put(
          setting,
          parameters.is(key, "on") ? 1.0 : parameters.is(key, "off") ? 0.0 : parameters.get(key));
    }
  }

  public boolean has(Setting setting) {
    return get(setting) > 0;
  }

  public int count(Setting setting) {
    return (int) get(setting);
  }

  public double get(Setting setting) {
    return values.getOrDefault(setting, Double.NaN);
  }
}
