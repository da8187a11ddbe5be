package org.cpra.cli.internal;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cpra.core.CanonicalFunction;
import org.cpra.core.Status;
import org.cpra.core.spi.ProofText;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("conformance"))
          .importPackages("org.cpra");

  @ParameterizedTest
  @CsvSource({
    "linalg, ''",
    "io.., ''",
    "linalg.ejml.., linalg",
    "linalg.la4j.., linalg",
    "linalg.openblas.., linalg",
    "linalg.sparse.., linalg",
    "core.., linalg linalg.sparse..",
    "linear.., core.. linalg linalg.sparse..",
    "matrix.., core.. linalg linalg.sparse..",
    "lowrank.., core.. linalg linalg.sparse..",
    "global.., core.. io.. matrix.. linalg linalg.sparse..",
    "verify.., io..",
    "model.., core.. global.. io.. verify..",
    "snl.., core.. global.. model verify io.. linalg linalg.sparse..",
    "maxcut.., core.. global.. verify io.. linalg linalg.sparse..",
    "examples.., core.. io.. model linalg.sparse"
  })
  void dependenciesRunOneWay(String module, String allowed) {
    String[] packages =
        Arrays.stream((module + " " + allowed).split(" "))
            .map(name -> "org.cpra." + name)
            .toArray(String[]::new);
    classes()
        .that()
        .resideInAPackage(packages[0])
        .should()
        .onlyDependOnClassesThat(
            JavaClass.Predicates.resideInAnyPackage(packages)
                .or(JavaClass.Predicates.resideOutsideOfPackage("org.cpra..")))
        .check(CODE);
  }

  @ParameterizedTest
  @CsvSource({
    "org.ejml.., linalg.ejml..",
    "org.la4j.., linalg.la4j..",
    "org.bytedeco.., linalg.openblas..",
    "picocli.., cli..",
    "com.fasterxml.., cli.. maxcut.internal.io"
  })
  void aLibraryStaysInItsModule(String library, String module) {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            Arrays.stream(module.split(" ")).map(name -> "org.cpra." + name).toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(CODE);
  }

  /** The modules are released together, so they can share these without publishing them. */
  @Test
  void modulesShareOnlyTheseInternalPackages() {
    assertThat(
            CODE.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(
                    use ->
                        use.getTargetClass().getName().matches("org\\.cpra\\..*\\.internal\\..*"))
                .filter(
                    use ->
                        !use.getOriginClass()
                            .getName()
                            .startsWith(
                                use.getTargetClass().getName().replaceFirst("internal\\..*", "")))
                .map(
                    use ->
                        use.getOriginClass().getName().split("\\.")[2]
                            + " uses "
                            + use.getTargetClass().getPackageName().substring("org.cpra.".length()))
                .distinct())
        .containsExactlyInAnyOrder(
            "global uses core.internal.program",
            "global uses matrix.internal",
            "model uses core.internal.curve",
            "model uses core.internal.program",
            "maxcut uses core.internal.program",
            "maxcut uses global.internal.bound",
            "maxcut uses global.internal.proof",
            "maxcut uses global.internal.store",
            "maxcut uses io.internal",
            "snl uses io.internal");
  }

  @Test
  void theBuiltInPluginsUseNothingThatAResearchersCannot() {
    noClasses()
        .that()
        .resideInAPackage("..global.internal.plugins")
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAPackage("org.cpra..internal..")
                .and(JavaClass.Predicates.resideOutsideOfPackage("..plugins")))
        .check(CODE);
  }

  @Test
  void noSolverWritesTheTextOfAProof() {
    assertThat(
            CODE.get(ProofText.class).getDirectDependenciesToSelf().stream()
                .map(Dependency::getOriginClass)
                .filter(
                    user ->
                        !user.getPackageName()
                            .matches(".*(global.internal.proof|cpra.model.internal.*)"))
                .map(JavaClass::getSimpleName)
                .distinct())
        .containsExactlyInAnyOrder("ComponentProof", "CutStatement");
  }

  /** A builder goes by what it builds, and {@code CanonicalFunction.Formula} by its owner. */
  @Test
  void noTwoClassesOfTheGlobalSolverShareAName() {
    assertThat(
            CODE.stream()
                .filter(
                    type -> type.getPackageName().matches("org\\.cpra\\.(core|global|model)\\b.*"))
                .filter(
                    type ->
                        !type.isAnonymousClass()
                            && !type.isEquivalentTo(CanonicalFunction.Formula.class))
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.matches("Builder|package-info")))
        .contains("Box", "Frame", "Polynomial")
        .doesNotHaveDuplicates();
  }

  @Test
  void theDiagramShowsTheModulesDependencies() throws IOException {
    Set<String> declared = new TreeSet<>();
    try (Stream<Path> folders = Files.list(Path.of(".."))) {
      for (Path pom :
          folders.map(folder -> folder.resolve("pom.xml")).filter(Files::exists).toList()) {
        Pattern.compile(
                "(?s)<dependency>\\s*<groupId>org.cpra</groupId>\\s*<artifactId>([^<]*).*?</dependency>")
            .matcher(Files.readString(pom))
            .results()
            .filter(found -> !found.group().contains("<scope>test"))
            .forEach(
                found -> declared.add(pom.getParent().getFileName() + " --> " + found.group(1)));
      }
    }
    Set<String> drawn = new TreeSet<>();
    for (String line : Files.readAllLines(Path.of("../docs/architecture.md"))) {
      String[] ends = line.strip().split(" --> ");
      for (String from : ends.length == 2 ? ends[0].split(" & ") : new String[0]) {
        Arrays.stream(ends[1].split(" & ")).forEach(to -> drawn.add(from + " --> " + to));
      }
    }
    assertThat(drawn).isNotEmpty().isEqualTo(declared);
  }

  @Test
  void onlyTheOneTestSaysOptimal() {
    assertThat(
            CODE.get(Status.class).getField("OPTIMAL").getAccessesToSelf().stream()
                .map(access -> access.getOriginOwner().getSimpleName())
                .distinct())
        .containsExactlyInAnyOrder("Status", "Outcome", "Gap");
  }

  @Test
  void noProblemModuleTakesApartAMessage() {
    noClasses()
        .that()
        .resideInAnyPackage("org.cpra.snl", "org.cpra.maxcut", "..relaxation", "..exact")
        .should()
        .callMethodWhere(
            com.tngtech.archunit.base.DescribedPredicate.describe(
                "parses text",
                call ->
                    call.getTargetOwner().isEquivalentTo(String.class)
                        && call.getName()
                            .matches("split|matches|contains|indexOf|replace.*|substring")))
        .check(CODE);
  }

  @Test
  void thePublicApiMentionsNothingInternal() {
    assertThat(
            CODE.stream()
                .filter(
                    type ->
                        type.getModifiers().contains(JavaModifier.PUBLIC)
                            && !type.getName().contains(".internal."))
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC)))
        .isNotEmpty()
        .noneMatch(
            member ->
                member.getAllInvolvedRawTypes().stream()
                    .anyMatch(type -> type.getName().contains(".internal.")));
  }
}
