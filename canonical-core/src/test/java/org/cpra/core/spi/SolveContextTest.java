package org.cpra.core.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import org.cpra.core.SolverOptions;
import org.cpra.linalg.Backend;
import org.cpra.linalg.Backends;
import org.junit.jupiter.api.Test;

class SolveContextTest {
  private static Backend nativeBackend(Optional<String> failure) {
    return (Backend)
        java.lang.reflect.Proxy.newProxyInstance(
            Backend.class.getClassLoader(),
            new Class<?>[] {Backend.class},
            (proxy, method, args) ->
                switch (method.getName()) {
                  case "name" -> "fast";
                  case "isNative" -> true;
                  default -> failure;
                });
  }

  private static SolveContext run(String backend, Optional<String> failure) {
    return new SolveContext(
        SolverOptions.defaults().withBackend(backend),
        List.of(Backends.named("ejml"), nativeBackend(failure)));
  }

  @Test
  void autoTakesTheNativeBackEndOnlyForHeavyWork() {
    SolveContext run = run("auto", Optional.empty());
    assertThat(run.backend(1e6).name()).isEqualTo("ejml");
    assertThat(run.backend(1e12).name()).isEqualTo("fast");
    assertThat(run("ejml", Optional.empty()).backend(1e12).name()).isEqualTo("ejml");
  }

  @Test
  void autoGoesOnWithEjmlAndSaysSo() {
    SolveContext run = run("auto", Optional.of("no library"));
    assertThat(run.backend(1e12).name()).isEqualTo("ejml");
    assertThat(run.warnings()).containsExactly("fast cannot load (no library); going on with ejml");
  }

  @Test
  void anUnknownNameListsTheKnownOnes() {
    assertThatThrownBy(() -> run("mkl", Optional.empty()))
        .hasMessageStartingWith("unknown back end 'mkl'; known: ejml");
  }
}
