package io.duedisk.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.duedisk.disk.Disk;
import io.duedisk.disk.DiskModel;
import io.duedisk.disk.Status;
import io.duedisk.wire.Message;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StorageTest {
    private static final DiskModel MODEL = new DiskModel(2, 8192, 0, 0);

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void behavesAsAnArrayOfZeroes(boolean image) throws IOException {
        byte[] model = new byte[(int) MODEL.sizeBytes()];
        Random random = new Random(1);
        try (Storage storage = image ? ImageStorage.open(folder, MODEL) : new MemoryStorage(MODEL, 1 << 20)) {
            for (int i = 0; i < 50; i++) {
                assertThat(storage.read(1, model.length - 1)).isEqualTo(Arrays.copyOfRange(model, 1, model.length));
                byte[] data = new byte[1 + random.nextInt(5000)];
                random.nextBytes(data);
                int offset = random.nextInt(model.length - data.length + 1);
                storage.write(offset, data);
                System.arraycopy(data, 0, model, offset, data.length);
            }
        }
    }

    @Test
    void aFullMemoryRefusesNewPagesAndKeepsTheOld() throws IOException {
        MemoryStorage storage = new MemoryStorage(MODEL, 4096);
        storage.write(0, new byte[] {1});
        assertThatThrownBy(() -> storage.write(4096, new byte[] {2})).hasMessageContaining("use --data");
        storage.write(1, new byte[] {3});
        assertThat(storage.read(0, 2)).containsExactly(1, 3);
    }

    @Test
    void anImageKeepsItsBytesAndIdentity() throws IOException {
        Disk first;
        try (Storage storage = ImageStorage.open(folder, MODEL)) {
            storage.write(9000, new byte[] {42});
            first = storage.disk();
            assertThatThrownBy(() -> ImageStorage.open(folder, MODEL))
                    .hasMessageContaining("in use by another emulator");
        }
        try (Storage storage = ImageStorage.open(folder, MODEL)) {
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
        try (Storage storage = ImageStorage.open(folder, MODEL)) {
            assertThat(storage.disk().id()).hasToString("0b0e3a52-6d1c-4a0e-9c57-1f2a3b4c5d6e");
            assertThat(storage.read(8192, 9)).asString(UTF_8).isEqualTo("track one");
        }
    }

    @Test
    void refusesAnotherGeometryAndChangesNothing() throws IOException {
        copyFormatOne();
        byte[] before = Files.readAllBytes(folder.resolve("disk.img"));
        assertThatThrownBy(() -> ImageStorage.open(folder, new DiskModel(4, 4096, 0, 0)))
                .hasMessageContaining("--tracks 2 --track-size 8192");
        assertThat(folder.resolve("disk.img")).hasBinaryContent(before);
    }

    @Test
    void refusesWhatIsCutShortMissingOrTooNew() throws IOException {
        copyFormatOne();
        Files.write(folder.resolve("disk.img"), new byte[100]);
        assertThatThrownBy(() -> ImageStorage.open(folder, MODEL)).hasMessageContaining("has 100 bytes");
        Files.writeString(folder.resolve("disk.properties"), "format=2\n");
        assertThatThrownBy(() -> ImageStorage.open(folder, MODEL)).hasMessageContaining("a later duedisk");
        Files.delete(folder.resolve("disk.img"));
        assertThatThrownBy(() -> ImageStorage.open(folder, MODEL)).hasMessageContaining("is missing");
    }

    @Test
    void aFailedSyncIsReportedEveryTime() throws IOException {
        FileChannel broken = FileChannel.open(Files.createFile(folder.resolve("image")));
        broken.close();
        Drive drive = new Drive(new ImageStorage(broken, new Disk(UUID.randomUUID(), MODEL, true)));
        for (int id = 0; id < 2; id++) {
            Drive.Outcome outcome = drive.perform(new Message.Flush(id));
            assertThat(outcome.status()).isEqualTo(Status.IO_ERROR);
            assertThat(outcome.reason()).contains("fsync failed");
        }
    }

    private void copyFormatOne() throws IOException {
        for (String name : List.of("disk.img", "disk.properties")) {
            Files.copy(Path.of("src/test/resources/formats/1", name), folder.resolve(name));
        }
    }
}
