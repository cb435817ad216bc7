package io.duedisk.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.duedisk.drive.PaperMechanics;
import io.duedisk.platform.net.BusyPoll;
import io.duedisk.platform.time.Clock;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(OS.LINUX)
class RealStorageTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {1, 4095, 4096, 4097, 3 * 4096 + 512, 5 * 4096})
    void anyRangeOfAFileOfAnySizeBehavesAsAnArray(int size) throws IOException {
        Random random = new Random(size);
        byte[] model = new byte[size];
        random.nextBytes(model);
        Path file = Files.write(folder.resolve("disk"), model);
        try (Backend backend = open(file, true)) {
            Storage storage = backend.storage();
            assertThat(storage.disk().model().sizeBytes()).isEqualTo(size);
            for (int i = 0; i < 40; i++) {
                int offset = edge(random, size - 1);
                byte[] data = new byte[Math.max(1, edge(random, size) - offset)];
                if (i % 4 == 3) {
                    storage.punch(offset, data.length);
                } else {
                    random.nextBytes(data);
                    storage.write(offset, data);
                }
                System.arraycopy(data, 0, model, offset, data.length);
                int from = edge(random, size - 1);
                assertThat(storage.read(from, size - from)).isEqualTo(Arrays.copyOfRange(model, from, size));
            }
        }
        assertThat(file).hasBinaryContent(model);
    }

    /** Often at a sector's boundary, or next to one. */
    private static int edge(Random random, int most) {
        int near = random.nextInt(most / 4096 + 2) * 4096 + random.nextInt(3) - 1;
        return random.nextBoolean() ? random.nextInt(most + 1) : Math.max(0, Math.min(most, near));
    }

    @Test
    void aTrimMakesAHoleThatTheMapShows() throws IOException {
        int size = 3 << 20;
        try (Backend backend = open(sparse("disk", size), true)) {
            Storage storage = backend.storage();
            storage.write(0, "a".repeat(size).getBytes(UTF_8));
            storage.punch((1 << 20) - 1, (1 << 20) + 2);
            assertThat(storage.nextHole(0, size)).isEqualTo(1 << 20);
            assertThat(storage.nextData(1 << 20, size)).isEqualTo(2 << 20);
            assertThat(storage.read(2 << 20, 2)).containsExactly(0, 'a');
        }
    }

    @Test
    void readOnlyChangesAndStoresNothing() throws IOException {
        Path file = Files.writeString(folder.resolve("disk"), "mine");
        try (Backend backend = open(file, false)) {
            assertThatThrownBy(() -> backend.storage().write(0, new byte[1])).hasMessageContaining("read-only");
            assertThatThrownBy(() -> backend.storage().punch(0, 4)).hasMessageContaining("read-only");
            backend.storage().setOwner(new Owner(1, 1, Owner.Writes.IN_MEMORY));
        }
        assertThat(file).hasContent("mine");
        assertThat(folder.toFile().list()).containsExactly("disk");
    }

    @Test
    void theIdStaysWithTheFileAndNotWithItsName() throws IOException {
        Path file = sparse("disk", 8192);
        UUID id = idOf(file);
        Path moved = Files.move(file, folder.resolve("moved"));
        assertThat(idOf(moved)).isEqualTo(id);
        Files.delete(moved);
        // It is likely to get the same inode, and must not be born in the same tick of the kernel's clock.
        Clock.SYSTEM.await(Clock.SYSTEM.now() + 20_000_000);
        assertThat(idOf(sparse("disk", 8192))).isNotEqualTo(id);
        RealDiskConfig vouched = new RealDiskConfig(file, false, Optional.of(id), Optional.empty(), List.of());
        try (Backend backend = open(vouched)) {
            assertThat(backend.storage().disk().id()).isEqualTo(id);
        }
    }

    @Test
    void theLatestCopyOfTheOwnerCounts() throws IOException {
        Path file = sparse("disk", 8192);
        Owner later = new Owner(2, 20, Owner.Writes.NOWHERE);
        try (Backend backend = open(file, true, "state", "first")) {
            backend.storage().setOwner(new Owner(1, 10, Owner.Writes.IN_BUFFER_FILE));
        }
        try (Backend backend = open(file, true, "state", "second")) {
            assertThat(backend.storage().owner().epoch()).isEqualTo(1);
            backend.storage().setOwner(later);
        }
        for (String[] folders : new String[][] {{"state", "first"}, {"lost-state", "second"}}) {
            try (Backend backend = open(file, true, folders)) {
                assertThat(backend.storage().owner()).isEqualTo(later);
            }
        }
    }

    @Test
    void aChangeByAnotherProgramEndsTheEpochAndOurOwnDoesNot() throws IOException {
        Path file = sparse("disk", 8192);
        Owner killed = new Owner(1, 10, Owner.Writes.IN_BUFFER_FILE);
        try (Backend backend = open(file, true)) {
            backend.storage().setOwner(killed);
            backend.storage().write(0, new byte[] {1});
        }
        try (Backend backend = open(file, true)) {
            assertThat(backend.storage().owner()).isEqualTo(killed);
        }
        Files.write(file, new byte[8192]);
        try (Backend backend = open(file, true)) {
            assertThat(backend.storage().owner().epoch()).isEqualTo(2);
        }
    }

    @Test
    void aFileThatIsLockedCanBeReadButNotWritten() throws IOException {
        Path file = sparse("disk", 8192);
        try (Backend first = open(file, true)) {
            assertThatThrownBy(() -> open(file, true)).hasMessageContaining("locked by another program");
            assertThat(idOf(file)).isEqualTo(first.storage().disk().id());
        }
        try (FileChannel other = FileChannel.open(file, StandardOpenOption.READ)) {
            other.lock(100, 1, true);
            assertThatThrownBy(() -> open(file, true)).hasMessageContaining("locked by another program");
        }
    }

    @Test
    void whatIsNoDiskIsRefusedAndNotCreated() throws IOException {
        assertThatThrownBy(() -> open(folder.resolve("absent"), true)).hasMessageContaining("no such device or file");
        assertThatThrownBy(() -> open(folder, true)).hasMessageContaining("neither a block device nor a file");
        assertThatThrownBy(() -> open(sparse("empty", 0), true)).hasMessageContaining("is empty");
        assertThat(folder.toFile().list()).containsExactly("empty");
    }

    @Test
    void aDiskThatHasShrunkFailsForGood() throws IOException {
        Path file = sparse("disk", 8192);
        Backend backend = open(file, true);
        Storage storage = backend.storage();
        sparse("disk", 100);
        assertThatThrownBy(() -> storage.write(4096, new byte[4096])).hasMessageContaining("has shrunk");
        assertThat(file).hasSize(100);
        sparse("disk", 8192);
        assertThatThrownBy(() -> storage.read(0, 1)).hasMessageContaining("has shrunk");
        assertThatThrownBy(backend::close).hasMessageContaining("has shrunk");
    }

    @Test
    void aFileThatIsDeletedOrReplacedFailsItsFlush() throws IOException {
        Path file = sparse("disk", 8192);
        Backend backend = open(file, true);
        Files.delete(file);
        assertThatThrownBy(backend.storage()::sync).hasMessageContaining("was deleted");
        sparse("disk", 8192);
        assertThatThrownBy(backend::close).hasMessageContaining("was replaced");
    }

    @Test
    void anInterruptClosesNothing() throws IOException {
        try (Backend backend = open(Files.writeString(folder.resolve("disk"), "a"), false)) {
            Thread.currentThread().interrupt();
            backend.storage().read(0, 1);
            assertThat(Thread.interrupted()).isTrue();
            assertThat(backend.storage().read(0, 1)).containsExactly('a');
        }
    }

    private Path sparse(String name, long size) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(folder.resolve(name).toFile(), "rw")) {
            file.setLength(size);
        }
        return folder.resolve(name);
    }

    private UUID idOf(Path file) throws IOException {
        try (Backend backend = open(file, false)) {
            return backend.storage().disk().id();
        }
    }

    private Backend open(Path file, boolean writable, String... ownerFolders) throws IOException {
        List<Path> folders = Stream.of(ownerFolders.length == 0 ? new String[] {"state"} : ownerFolders)
                .map(folder::resolve)
                .toList();
        return open(new RealDiskConfig(file, writable, Optional.empty(), Optional.of(PaperMechanics.DEFAULT), folders));
    }

    private static Backend open(RealDiskConfig config) throws IOException {
        return RealBackend.open(config, Executors.newCachedThreadPool(), new BusyPoll());
    }
}
