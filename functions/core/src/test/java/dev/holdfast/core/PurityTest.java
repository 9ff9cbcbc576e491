package dev.holdfast.core;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noFields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noMethods;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.holdfast.core.port.Ports;
import dev.holdfast.core.port.store.Keys;
import java.math.BigDecimal;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Instant;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PurityTest {
    private static final JavaClasses CORE = new ClassFileImporter()
            .withImportOption(location -> !location.contains("test-classes"))
            .importPackages("dev.holdfast.core");

    @Test
    void coreKnowsNoLibraryAndNoInputOrOutput() {
        classes()
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "dev.holdfast.core..",
                        "java.lang..",
                        "java.math",
                        "java.nio.charset",
                        "java.security",
                        "java.time..",
                        "java.util..",
                        "org.jspecify.annotations")
                .check(CORE);
    }

    @Test
    void timeAndRandomnessArePassedIn() {
        noClasses()
                .should()
                .callMethod(Instant.class, "now")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(
                        System.class,
                        Thread.class,
                        Clock.class,
                        Random.class,
                        ThreadLocalRandom.class,
                        UUID.class,
                        SecureRandom.class)
                .orShould()
                .callMethod(Math.class, "random")
                .check(CORE);
    }

    @Test
    void noFloatingPointNumberTouchesMoney() {
        noFields()
                .should()
                .haveRawType(double.class)
                .orShould()
                .haveRawType(float.class)
                .check(CORE);
        noMethods()
                .should()
                .haveRawReturnType(double.class)
                .orShould()
                .haveRawReturnType(float.class)
                .check(CORE);
        noClasses()
                .should()
                .callMethod(BigDecimal.class, "doubleValue")
                .orShould()
                .callMethod(BigDecimal.class, "valueOf", double.class)
                .check(CORE);
    }

    @Test
    void theDomainHasNoPortAndNoPortKnowsAUseCase() {
        noClasses()
                .that()
                .resideInAPackage("..domain..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..port..", "..usecase..")
                .check(CORE);
        noClasses()
                .that()
                .resideInAPackage("..port..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..usecase..")
                .check(CORE);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("dev.holdfast.(**)").should().beFreeOfCycles().check(CORE);
    }

    @Test
    void useCasesAreWiredInOnePlace() {
        noClasses()
                .that()
                .resideInAPackage("..usecase..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Ports.class, Keys.class)
                .check(CORE);
        var useCases = CORE.get(Holdfast.class).getConstructorCallsFromSelf().stream()
                .map(JavaAccess::getTargetOwner)
                .filter(type -> type.getPackageName().contains("usecase"))
                .toList();
        assertThat(useCases)
                .hasSizeGreaterThan(40)
                .allSatisfy(useCase -> assertThat(useCase.getConstructorCallsToSelf())
                        .allMatch(call -> call.getOriginOwner().isEquivalentTo(Holdfast.class)));
    }

    @Test
    void onlyStoredTypesNameAProvider() {
        assertThat(membersUsedOutside(
                        "dev.holdfast.core.domain.order.Provider",
                        "dev.holdfast.core.domain.order.Plan",
                        "dev.holdfast.core.domain.ledger.Custody"))
                .contains("TELLER")
                .doesNotContain("SHKEEPER", "REQUEST_NETWORK");
    }

    @Test
    void noUseCaseAndNoPortKnowsAboutImports() {
        assertThat(membersUsedOutside("dev.holdfast.core.domain."))
                .contains("isFunded")
                .doesNotContain("origin", "doubt", "hasImportedReceipt", "sharingInvoiceWith");
    }

    /** The fields and methods that are used by classes whose names start with none of the prefixes. */
    private static Set<String> membersUsedOutside(String... prefixes) {
        return CORE.stream()
                .filter(type -> Stream.of(prefixes).noneMatch(type.getName()::startsWith))
                .flatMap(type -> type.getAccessesFromSelf().stream())
                .map(JavaAccess::getName)
                .collect(Collectors.toSet());
    }
}
