package io.duedisk.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import io.duedisk.drive.Mechanics;
import io.duedisk.drive.PaperMechanics;
import io.duedisk.drive.Profiles;
import io.duedisk.platform.file.DataFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StorageTest {
    private static final DiskModel MODEL = new DiskModel(2, 8192, 0, 0);
    private static final Mechanics DISK = new PaperMechanics(MODEL);

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void behavesAsAnArrayOfZeroes(boolean image) throws IOException {
        byte[] model = new byte[(int) MODEL.sizeBytes()];
        Random random = new Random(1);
        try (Storage storage = image ? ImageStorage.open(folder, DISK) : new MemoryStorage(MODEL, 1 << 20)) {
            for (int i = 0; i < 50; i++) {
                assertThat(storage.read(1, model.length - 1)).isEqualTo(Arrays.copyOfRange(model, 1, model.length));
                byte[] data = new byte[1 + random.nextInt(5000)];
                int offset = random.nextInt(model.length - data.length + 1);
                if (i % 3 == 2) {
                    storage.punch(offset, data.length);
                } else {
                    random.nextBytes(data);
                    storage.write(offset, data);
                }
                System.arraycopy(data, 0, model, offset, data.length);
            }
        }
    }

    @Test
    void aFullMemoryRefusesNewPagesAndKeepsTheOld() throws IOException {
        MemoryStorage storage = new MemoryStorage(MODEL, 4096);
        storage.write(0, new byte[] {1});
        assertThatThrownBy(() -> storage.write(4096, new byte[] {2}))
                .isInstanceOf(Storage.FullException.class)
                .hasMessageContaining("use --data");
        storage.write(1, new byte[] {3});
        assertThat(storage.read(0, 2)).containsExactly(1, 3);
    }

    @Test
    void anImageKeepsItsBytesAndIdentity() throws IOException {
        Disk first;
        try (Storage storage = ImageStorage.open(folder, DISK)) {
            storage.write(9000, new byte[] {42});
            first = storage.disk();
            assertThatThrownBy(() -> ImageStorage.open(folder, DISK))
                    .hasMessageContaining("in use by another emulator");
        }
        try (Storage storage = ImageStorage.open(folder, DISK)) {
            assertThat(storage.disk()).isEqualTo(first);
            assertThat(storage.read(9000, 1)).containsExactly(42);
        }
        assertThat(Files.readAllBytes(folder.resolve("disk.img"))[9000])
                .as("the image is raw")
                .isEqualTo((byte) 42);
    }

    @Test
    void opensFormatOne() throws IOException {
        copyFormatOne();
        try (Storage storage = ImageStorage.open(folder, DISK)) {
            assertThat(storage.disk().id()).hasToString("0b0e3a52-6d1c-4a0e-9c57-1f2a3b4c5d6e");
            assertThat(storage.read(8192, 9)).asString(UTF_8).isEqualTo("track one");
        }
    }

    @Test
    void refusesAnotherGeometryAndChangesNothing() throws IOException {
        copyFormatOne();
        byte[] before = Files.readAllBytes(folder.resolve("disk.img"));
        assertThatThrownBy(() -> ImageStorage.open(folder, new PaperMechanics(new DiskModel(4, 4096, 0, 0))))
                .hasMessageContaining("--tracks 2 --track-size 8192");
        assertThat(folder.resolve("disk.img")).hasBinaryContent(before);
    }

    @Test
    void refusesWhatIsCutShortMissingOrTooNew() throws IOException {
        copyFormatOne();
        Files.write(folder.resolve("disk.img"), new byte[100]);
        assertThatThrownBy(() -> ImageStorage.open(folder, DISK)).hasMessageContaining("has 100 bytes");
        Files.writeString(folder.resolve("disk.properties"), "format=3\n");
        assertThatThrownBy(() -> ImageStorage.open(folder, DISK)).hasMessageContaining("a later duedisk");
        Files.delete(folder.resolve("disk.img"));
        assertThatThrownBy(() -> ImageStorage.open(folder, DISK)).hasMessageContaining("is missing");
    }

    @Test
    void aFailedSyncIsReportedEveryTime() throws IOException {
        Path file = Files.createFile(folder.resolve("image"));
        FileChannel broken = FileChannel.open(file);
        broken.close();
        Disk disk = new Disk(UUID.randomUUID(), MODEL, true);
        Storage storage = new ImageStorage(
                List.of(new ImageFile(file, broken, Holes.UNKNOWN, 0)),
                MODEL.sizeBytes(),
                disk,
                new OwnerFile(folder, disk.id()));
        assertThatThrownBy(storage::sync).hasMessageContaining("fsync failed");
        assertThatThrownBy(storage::sync).hasMessageContaining("fsync failed");
        assertThatThrownBy(storage::check).hasMessageContaining("fsync failed");
    }

    @Test
    void anImageThatIsCutShortInUseIsNotFilledOutWithZeroes() throws IOException {
        try (FileChannel file =
                FileChannel.open(folder.resolve("image"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            ImageFile image = new ImageFile(folder.resolve("image"), file, Holes.UNKNOWN, 8192);
            assertThatThrownBy(() -> image.write(8191, ByteBuffer.allocate(1))).hasMessageContaining("cut short");
            assertThat(file.size()).isZero();
        }
    }

    @Test
    void withoutHolesAPunchStillZeroes() throws IOException {
        Path file = Files.write(folder.resolve("image"), "a".repeat(200_000).getBytes(UTF_8));
        try (ImageFile image = new ImageFile(file, DataFiles.open(file, "test"), Holes.UNKNOWN, 200_000)) {
            image.punch(1, 199_998);
        }
        assertThat(file).hasContent("a" + "\0".repeat(199_998) + "a");
    }

    /** The image is in two files, and the data lies across their border. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    @EnabledOnOs(OS.LINUX)
    void terabytesAreMappedAndPunched(boolean image) throws IOException {
        DiskModel huge = new DiskModel(24 << 20, 1 << 20, 0, 0);
        long border = 15L << 40;
        long end = huge.sizeBytes();
        try (Storage storage =
                image ? ImageStorage.open(folder, new PaperMechanics(huge)) : new MemoryStorage(huge, 4 << 20)) {
            assertThat(storage.nextData(0, end)).isEqualTo(end);
            storage.write(border - (1 << 20), "a".repeat(2 << 20).getBytes(UTF_8));
            assertThat(storage.nextData(0, end)).isEqualTo(border - (1 << 20));
            assertThat(storage.nextHole(border - 1, end)).isEqualTo(border + (1 << 20));
            assertThat(storage.read(border, 1)).containsExactly('a');
            storage.punch(0, end);
            assertThat(storage.nextData(0, end)).isEqualTo(end);
        }
    }

    @Test
    void anImageKeepsItsOwnerButNotUnderANewIdentity() throws IOException {
        Owner owner = new Owner(7, -3, Owner.Writes.IN_BUFFER_FILE);
        try (Storage storage = ImageStorage.open(folder, DISK)) {
            storage.setOwner(owner);
        }
        try (Storage storage = ImageStorage.open(folder, DISK)) {
            assertThat(storage.owner()).isEqualTo(owner);
        }
        Files.delete(folder.resolve("disk.properties"));
        try (Storage storage = ImageStorage.open(folder, DISK)) {
            assertThat(storage.owner()).isEqualTo(Owner.NOBODY);
        }
        Files.write(folder.resolve("disk.owner"), new byte[0]);
        assertThatThrownBy(() -> ImageStorage.open(folder, DISK)).hasMessageContaining("disk.owner is damaged");
    }

    @Test
    void theLastDriveIsRememberedAndAUsersOwnProfileIsLeftAlone() throws IOException {
        Path own = Files.writeString(folder.resolve("disk.profile"), "# my notes\n" + Profiles.text("nearline-24tb"));
        byte[] before = Files.readAllBytes(own);
        Mechanics drive = Profiles.load("sas-15k");

        ImageStorage.open(folder, drive).close();
        assertThat(ImageLabel.driveIn(folder)).contains(drive);
        ImageStorage.open(folder, new PaperMechanics(drive.layout())).close();
        assertThat(ImageLabel.driveIn(folder)).isEmpty();
        assertThat(own).hasBinaryContent(before);
    }

    @Test
    void theDriveOfAnEarlierReleaseIsReadFromItsProfile() throws IOException {
        Mechanics drive = Profiles.load("sas-15k");
        ImageStorage.open(folder, drive).close();
        Path label = ImageLabel.fileIn(folder);
        String earlier = Files.readString(label).replaceFirst("(?s)drive=.*", "");
        Files.writeString(label, earlier);
        Files.writeString(folder.resolve("disk.profile"), drive.profile());

        assertThat(ImageLabel.driveIn(folder)).contains(drive);
        ImageStorage.open(folder, drive).close();
        assertThat(label).hasContent(earlier);
    }

    @ParameterizedTest
    @ValueSource(strings = {"disk.img", "disk.properties", "disk.owner"})
    void aFileOfSomeoneElsesUnderOneOfOurNamesIsRefusedAndKept(String name) throws IOException {
        Path theirs = Files.writeString(folder.resolve(name), "my notes");

        assertThatThrownBy(() -> ImageStorage.open(folder, DISK)).hasMessageContaining(name);
        assertThat(theirs).hasContent("my notes");
    }

    private void copyFormatOne() throws IOException {
        for (String name : List.of("disk.img", "disk.properties")) {
            Files.copy(Path.of("src/test/resources/formats/1", name), folder.resolve(name));
        }
    }
}
