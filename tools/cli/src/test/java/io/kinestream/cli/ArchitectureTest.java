package io.kinestream.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.ObjectInputStream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("io.kinestream");
  private static final String TOOLS =
      "io.kinestream.(datasets|local|evaluation|dashboard|benchmarks|cli)..";

  private static void forbid(String module, String... packages) {
    noClasses()
        .that()
        .resideInAPackage(module)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages)
        .check(CLASSES);
  }

  @Test
  void modelsKnowNeitherFlinkNorKafka() {
    forbid(
        "io.kinestream.models..",
        "org.apache.flink..",
        "org.apache.kafka..",
        "io.kinestream.(operators|kafka|jobs)..",
        TOOLS);
  }

  @Test
  void operatorsKnowNeitherKafkaNorMathematics() {
    forbid(
        "io.kinestream.operators..",
        "org.apache.kafka..",
        "org.nd4j..",
        "org.deeplearning4j..",
        "org.apache.commons.math3..",
        "io.kinestream.(kafka|jobs)..",
        TOOLS);
  }

  @Test
  void kafkaKnowsNoOperators() {
    forbid("io.kinestream.kafka..", "io.kinestream.(operators|jobs)..", TOOLS);
  }

  @Test
  void jobsKnowNoTools() {
    forbid("io.kinestream.jobs..", TOOLS);
  }

  @Test
  void modulesFormNoCycle() {
    slices().matching("io.kinestream.(*)..").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void nothingIsReadWithJavaSerialization() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .areAssignableTo(ObjectInputStream.class)
        .check(CLASSES);
  }
}
