package dev.holdfast.cli;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.holdfast.servers.ProjectRoot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PackageCyclesTest {

    @Test
    void noModuleHasACycleOfPackages() throws IOException {
        JavaClasses classes = new ClassFileImporter()
                .withImportOption(location -> !location.contains("test-classes/") && !location.contains("-tests.jar"))
                .importPackages("dev.holdfast");

        assertThat(modules())
                .contains("core", "pages", "cli")
                .allSatisfy(module -> assertThat(classes.containPackage("dev.holdfast." + module))
                        .as("%s is a dependency of these tests", module)
                        .isTrue());
        slices().matching("dev.holdfast.(**)").should().beFreeOfCycles().check(classes);
    }

    /** A module's root package has the name of its folder. */
    private static List<String> modules() throws IOException {
        Path root = ProjectRoot.find();
        try (Stream<Path> functions = Files.list(root.resolve("functions"));
                Stream<Path> infra = Files.list(root.resolve("infra"))) {
            return Stream.concat(functions, infra)
                    .filter(module -> Files.isDirectory(module.resolve("src/main/java")))
                    .map(module -> module.getFileName().toString())
                    .toList();
        }
    }
}
