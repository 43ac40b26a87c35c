package io.kinestream.system;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.kinestream.models.Model;
import java.io.ObjectInputStream;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("io.kinestream");
  private static final String TOOLS =
      "io.kinestream.(datasets|local|evaluation|study|dashboard|rigs|cli)..";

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
        "io.kinestream.(wire|operators|kafka|jobs|gateway)..",
        TOOLS);
  }

  @Test
  void onlyItsOwnModuleAndTheBenchmarksKnowOnnxRuntime() {
    noClasses()
        .that()
        .resideOutsideOfPackages("io.kinestream.onnx..", "io.kinestream.rigs..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("ai.onnxruntime..")
        .check(CLASSES);
    forbid("io.kinestream.(models|wire|operators)..", "io.kinestream.onnx..");
    forbid("io.kinestream.onnx..", "org.apache.flink..", "org.apache.kafka..", TOOLS);
  }

  @Test
  void theWireFormatsKnowNeitherFlinkNorKafka() {
    forbid(
        "io.kinestream.wire..",
        "org.apache.flink..",
        "org.apache.kafka..",
        "io.kinestream.(operators|kafka|jobs|gateway)..",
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
        "io.kinestream.(kafka|jobs|gateway)..",
        TOOLS);
  }

  @Test
  void kafkaKnowsNoOperators() {
    forbid("io.kinestream.kafka..", "io.kinestream.(operators|jobs|gateway)..", TOOLS);
  }

  @Test
  void theStoreAndParquetKnowNoFlink() {
    forbid(
        "io.kinestream.store..",
        "org.apache.flink..",
        "io.kinestream.(operators|archive|jobs|gateway)..",
        TOOLS);
    forbid("io.kinestream.parquet..", "org.apache.flink..", "org.apache.kafka..", TOOLS);
  }

  @Test
  void jobsKnowNoTools() {
    forbid("io.kinestream.(archive|jobs)..", "io.kinestream.(store|gateway)..", TOOLS);
  }

  @Test
  void theGatewayKnowsNeitherFlinkNorTools() {
    forbid(
        "io.kinestream.gateway..", "org.apache.flink..", "io.kinestream.(operators|jobs)..", TOOLS);
  }

  /**
   * {@link Model} is the front door of its module. It is a supported name, so it has to share a
   * package with the values that everything uses, and only what it calls is left out here.
   */
  @Test
  void noModulesPackagesFormACycle() {
    slices()
        .matching("io.kinestream.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(equivalentTo(Model.class), alwaysTrue())
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAPackage("io.kinestream.models..")
        .should()
        .dependOnClassesThat(equivalentTo(Model.class))
        .check(CLASSES);
  }

  @Test
  void thereIsOneHttpServerAndOneWayToWriteMarkup() {
    forbid("io.kinestream..", "com.sun.net.httpserver..");
    noClasses()
        .that()
        .resideOutsideOfPackage("io.kinestream.web.markup")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.jsoup..")
        .check(CLASSES);
  }

  @Test
  void noMethodDependsOnAnother() {
    slices()
        .matching("io.kinestream.models.methods.(*)..")
        .should()
        .notDependOnEachOther()
        .ignoreDependency(alwaysTrue(), resideInAPackage("io.kinestream.models.methods.common.."))
        .check(CLASSES);
  }

  @Test
  void methodsKnowNothingOfWhatRunsTrainsOrStoresThem() {
    forbid(
        "io.kinestream.models.(methods|spi)..",
        "io.kinestream.models.(runtime|recipe|train|store|summary|measures)..");
  }

  @Test
  void onlyTheCatalogueNamesMethods() {
    forbid(
        "io.kinestream.models.(signal|math|spi|measure|measures|runtime|train|store|summary)..",
        "io.kinestream.models.methods..");
  }

  @Test
  void mathematicsKnowsNoRecipe() {
    forbid(
        "io.kinestream.models.(signal|math)..",
        "io.kinestream.models.(spi.plan|runtime|recipe|train|store)..");
  }

  @Test
  void packagesStaySmall() {
    assertThat(classesBy(JavaClass::getPackageName))
        .isNotEmpty()
        .allSatisfy((name, count) -> assertThat(count).as(name).isLessThanOrEqualTo(16));
  }

  @Test
  void noClassNameOccursTwice() {
    assertThat(classesBy(JavaClass::getSimpleName))
        .isNotEmpty()
        .allSatisfy((name, count) -> assertThat(count).as(name).isOne());
  }

  private static Map<String, Long> classesBy(Function<JavaClass, String> key) {
    return CLASSES.stream()
        .filter(JavaClass::isTopLevelClass)
        .filter(type -> !type.getName().matches(".*(package-info|jmh_generated).*"))
        .collect(groupingBy(key, counting()));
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
