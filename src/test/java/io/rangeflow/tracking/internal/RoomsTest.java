package io.rangeflow.tracking.internal;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaFieldAccess;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rooms of the tracker's core: which may use which, their doors, and the one writer of each piece of state. */
class RoomsTest {
    private static final String CORE = "io.rangeflow.tracking.internal";
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages(CORE, "io.rangeflow.solver");

    private static String[] rooms(String names) {
        return Arrays.stream(names.split(" ")).map(name -> CORE + "." + name).toArray(String[]::new);
    }

    @ParameterizedTest
    @CsvSource({
        "input,       input",
        "windows,     windows input",
        "state,       state",
        "calibration, calibration state",
        "estimation,  estimation calibration state",
        "integrity,   integrity calibration state",
        "reporting,   reporting integrity estimation calibration state"
    })
    void aRoomUsesOnlyThoseBelowIt(String room, String allowed) {
        noClasses()
                .that()
                .resideInAnyPackage(rooms(room))
                .should()
                .dependOnClassesThat(JavaClass.Predicates.resideInAPackage(CORE + "..")
                        .and(JavaClass.Predicates.resideOutsideOfPackages(rooms(allowed))))
                .check(CLASSES);
    }

    @ParameterizedTest
    @CsvSource({
        "windows,                .*\\.(solver\\..*|Point|Anchor|Position)",
        "estimation calibration, .*\\.(Status|Reported|Position|Finding)",
        "integrity,              .*\\.(Fields|StateSink|Format1|Timing)",
        "state,                  .*\\.solver\\.internal\\.(graph|placement|sparse)\\..*"
    })
    void aRoomKnowsNothingOfWhatIsNotItsJob(String names, String unknown) {
        noClasses()
                .that()
                .resideInAnyPackage(rooms(names))
                .should()
                .dependOnClassesThat()
                .haveNameMatching(unknown)
                .check(CLASSES);
    }

    @ParameterizedTest
    @CsvSource({
        "estimation,  Estimation",
        "calibration, Calibration ProcessNoise",
        "integrity,   IntegrityMonitor Finding",
        "reporting,   Reporter"
    })
    void aRoomHasOneSmallDoor(String room, String door) {
        assertThat(CLASSES.getPackage(rooms(room)[0]).getClasses())
                .filteredOn(type -> !type.isArray() && type.getModifiers().contains(JavaModifier.PUBLIC))
                .extracting(JavaClass::getSimpleName)
                .containsExactlyInAnyOrder(door.split(" "));
    }

    /** The state room itself restores all of them. */
    @ParameterizedTest
    @CsvSource({
        "Device Node Links Inbox Space,   state",
        "Track Alternatives Observation,  estimation",
        "NodeModel AnchorState,           calibration",
        "Fit Health Conventions,          integrity",
        "Reported,                        reporting"
    })
    void eachPieceOfStateHasOneWriter(String holders, String writer) {
        for (String holder : holders.split(" ", -1)) {
            Set<String> writers = CLASSES.get(CORE + ".state." + holder).getFieldAccessesToSelf().stream()
                    .filter(access -> access.getAccessType() == JavaFieldAccess.AccessType.SET)
                    .map(access -> access.getOriginOwner().getPackageName())
                    .collect(Collectors.toSet());

            assertThat(writers).as(holder).contains(rooms(writer)).isSubsetOf(rooms(writer + " state"));
        }
    }

    @Test
    void theJointSolversPackagesAreLayered() {
        slices().matching("io.rangeflow.solver.internal.(*)")
                .should()
                .beFreeOfCycles()
                .check(CLASSES);
        noClasses()
                .that()
                .haveSimpleNameEndingWith("LevenbergMarquardt")
                .or()
                .haveSimpleNameEndingWith("Marginals")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(".*\\w+Term")
                .check(CLASSES);
    }
}
