package io.rangeflow;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
    private static final String ROOT = "io.rangeflow.";
    private static final JavaClasses MAIN = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.rangeflow");

    private static String[] packages(String names) {
        return Arrays.stream(names.split(" ")).map(name -> ROOT + name + "..").toArray(String[]::new);
    }

    @ParameterizedTest
    @CsvSource({
        "model,      model",
        "solver,     solver model",
        "tracking,   tracking solver model",
        "events,     events model",
        "survey,     survey solver model",
        "smoothing,  smoothing tracking solver model",
        "registry,   registry",
        "streams,    streams events tracking registry avro model",
        "service,    service streams events tracking registry avro model",
        "logs,       logs events model",
        "simulation, simulation model",
        "evaluation, evaluation solver model",
        "embedded,   embedded",
        "input,      input service streams registry tracking logs avro model",
        "output,     output input service streams logs events model",
        "web,        web input evaluation survey logs events model",
        "testkit,    testkit streams events tracking logs avro model"
    })
    void aPackageUsesOnlyThoseBelowIt(String name, String allowed) {
        noClasses()
                .that()
                .resideInAnyPackage(packages(name))
                .should()
                .dependOnClassesThat(JavaClass.Predicates.resideInAPackage(ROOT + ".")
                        .and(JavaClass.Predicates.resideOutsideOfPackages(packages(allowed))))
                .check(MAIN);
    }

    @ParameterizedTest
    @CsvSource({
        "model solver survey tracking events logs simulation evaluation web, org.apache.kafka.. org.apache.avro..",
        "model solver survey tracking events streams simulation, java.nio.file..",
        "solver, java.time.."
    })
    void theCoreKnowsNothingOfTheWorldAroundIt(String names, String forbidden) {
        noClasses()
                .that()
                .resideInAnyPackage(packages(names))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(forbidden.split(" "))
                .check(MAIN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"kafka..", "io.javalin..", "picocli..", "io.micrometer..", "org.jfree..", "me.tongfei.."})
    void theLibraryNeedsNoOptionalDependency(String optional) {
        noClasses()
                .that()
                .resideInAnyPackage(packages("model solver survey tracking events streams avro registry logs testkit"))
                .should()
                .dependOnClassesThat()
                .resideInAPackage(optional)
                .check(MAIN);
    }

    @Test
    void noPackagesDependOnEachOther() {
        slices().matching(ROOT + "(*)..").should().beFreeOfCycles().check(MAIN);
        slices().matching(ROOT + "cli.(*)..").should().beFreeOfCycles().check(MAIN);
    }

    @Test
    void everyPackageButTheGeneratedOneIsCheckedForNulls() {
        Set<String> unmarked = MAIN.stream()
                .filter(type -> !type.getPackage().isAnnotatedWith(NullMarked.class))
                .map(JavaClass::getPackageName)
                .collect(Collectors.toSet());

        assertThat(unmarked).containsExactly(ROOT + "avro");
    }
}
