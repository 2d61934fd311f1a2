package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.ArchRule;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.unmix");

  @Test
  void packagesHaveNoCycles() {
    SlicesRuleDefinition.slices()
        .matching("io.unmix.(**)")
        .should()
        .beFreeOfCycles()
        .check(CLASSES);
  }

  @Test
  void parentPackagesHaveNoCycles() {
    parents().check(CLASSES);
  }

  private static ArchRule parents() {
    return SlicesRuleDefinition.slices().matching("..internal.(*)..").should().beFreeOfCycles();
  }

  @Test
  void theNumericsKnowNothingOfSettingsStagesOrNotices() {
    ArchRuleDefinition.noClasses()
        .that()
        .resideInAnyPackage("..internal.math..", "..internal.method..")
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAPackage("io.unmix..")
                .and(
                    JavaClass.Predicates.resideOutsideOfPackages(
                        "..internal.math..", "..internal.method..", "..error", "..internal.text")))
        .check(CLASSES);
  }

  @Test
  void theMathematicsKnowNoMethod() {
    ArchRuleDefinition.noClasses()
        .that()
        .resideInAPackage("..internal.math..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..internal.method..")
        .check(CLASSES);
  }

  @Test
  void aCycleThroughASubpackageIsCaught() {
    JavaClasses cyclic = new ClassFileImporter().importPackages("fixture.internal");
    SlicesRuleDefinition.slices().matching("fixture.(**)").should().beFreeOfCycles().check(cyclic);
    assertThat(parents().evaluate(cyclic).hasViolation()).isTrue();
  }

  @Test
  void noStageSeesJson() {
    ArchRuleDefinition.noClasses()
        .that()
        .resideOutsideOfPackages(
            "..internal.json",
            "..internal.result",
            "..internal.migration",
            "..internal.evaluation",
            "..internal.format..",
            "..internal.source",
            "..ml",
            "..cli")
        .and()
        .haveNameNotMatching(".*\\.(Fingerprint|ModelJson).*")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("com.fasterxml..")
        .check(CLASSES);
  }

  @Test
  void kernelsKnowNeitherSparkNorHadoopNorFiles() {
    JavaClasses kernels =
        new ClassFileImporter().importPath(Cli.HOME.resolve("kernels/target/classes"));
    ArchRuleDefinition.noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache..", "java.nio.file..")
        .check(kernels);
  }

  @Test
  void onlyTheCommandsKnowTheCommandLine() {
    ArchRuleDefinition.noClasses()
        .that()
        .resideOutsideOfPackage("io.unmix.cli..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.unmix.cli..", "picocli..")
        .check(CLASSES);
  }

  @Test
  void onlyTheVectorLoopsKnowTheVectorApi() {
    ArchRuleDefinition.noClasses()
        .that()
        .haveNameNotMatching(".*\\.Vector(Band|Cluster|Kernel)?Lanes")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator..")
        .check(CLASSES);
  }

  @Test
  void nothingUsesBreeze() {
    ArchRuleDefinition.noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAPackage("breeze..")
        .check(CLASSES);
  }
}
