package io.duedisk.daemon;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noFields;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.duedisk.drive.FirmwareView;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.drive.RotatingMechanics;
import io.duedisk.drive.model.DriveModel;
import java.util.Date;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses DAEMON = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.duedisk.daemon");
    private static final String[] CORE = {"io.duedisk.daemon.core", "io.duedisk.daemon.policy"};

    @Test
    void theCoreHasNoSocketFileOrMetric() {
        classes()
                .that()
                .resideInAnyPackage(CORE)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        CORE[0],
                        CORE[1],
                        "io.duedisk.disk",
                        "io.duedisk.drive",
                        "io.duedisk.drive.model",
                        "io.duedisk.platform.text",
                        "java.lang",
                        "java.lang.invoke",
                        "java.util",
                        "java.util.function",
                        "java.util.stream",
                        "org.jspecify.annotations",
                        "")
                .check(DAEMON);
    }

    @Test
    void theCoreHasNoThreadClockOrChance() {
        noClasses()
                .that()
                .resideInAnyPackage(CORE)
                .should()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Math.class, "random")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Thread.class, Random.class, SplittableRandom.class, Date.class)
                .check(DAEMON);
    }

    /** The core learns timing from completions, and a policy has no mechanics but those that its view hands it. */
    @Test
    void noPolicyCanReachTheAngleBehindItsEstimate() {
        noClasses()
                .that()
                .resideInAnyPackage(CORE)
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(DriveModel.class, RotatingMechanics.class, FirmwareView.class, Profiles.class)
                .check(DAEMON);
        noFields()
                .that()
                .areDeclaredInClassesThat()
                .resideInAPackage(CORE[0])
                .and()
                .areNotDeclaredIn("io.duedisk.daemon.core.CostEstimate")
                .should()
                .haveRawType(Mechanics.class)
                .check(DAEMON);
    }
}
