package io.duedisk.tools;

import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class LayeringTest {
    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.duedisk");

    /** As drawn in docs/architecture.md. */
    @Test
    void aModuleUsesOnlyThoseBelowIt() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .ensureAllClassesAreContainedInArchitecture()
                .layer("protocol")
                .definedBy("io.duedisk.wire", "io.duedisk.client", "io.duedisk.disk", "io.duedisk.platform..")
                .layer("drive")
                .definedBy("io.duedisk.drive..")
                .layer("emulator")
                .definedBy("io.duedisk.emulator..")
                .layer("daemon")
                .definedBy("io.duedisk.daemon..")
                .layer("workload")
                .definedBy("io.duedisk.workload..")
                .layer("tools")
                .definedBy("io.duedisk.tools..")
                .whereLayer("protocol")
                .mayNotAccessAnyLayer()
                .whereLayer("drive")
                .mayOnlyAccessLayers("protocol")
                .whereLayer("emulator")
                .mayOnlyAccessLayers("protocol", "drive")
                .whereLayer("daemon")
                .mayOnlyAccessLayers("protocol", "drive")
                .whereLayer("workload")
                .mayOnlyAccessLayers("protocol", "drive")
                .check(SOURCE);
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("io.duedisk.(**)").should().beFreeOfCycles().check(SOURCE);
    }
}
