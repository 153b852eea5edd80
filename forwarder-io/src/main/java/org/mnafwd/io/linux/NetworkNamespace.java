package org.mnafwd.io.linux;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A network namespace that has a name, as {@code ip netns} gives it. */
public record NetworkNamespace(Path file) {
    private static final Path DIRECTORY = Path.of("/run/netns");
    private static final int CLONE_NEWNET = 0x40000000;

    /** Those that the process of a pid file sees, which may have mounts of its own. Without it, those that this one sees. */
    public static List<NetworkNamespace> all(Optional<Path> pidFile) {
        try (Stream<Path> files =
                Files.list(pidFile.flatMap(NetworkNamespace::directoryOf).orElse(DIRECTORY))) {
            return files.map(NetworkNamespace::new).toList();
        } catch (IOException | UncheckedIOException none) {
            return List.of();
        }
    }

    private static Optional<Path> directoryOf(Path pidFile) {
        try {
            Path root =
                    Path.of("/proc/" + Long.parseLong(Files.readString(pidFile).strip()) + "/root");
            return Optional.of(Path.of(root + DIRECTORY.toString())).filter(_ -> Files.isDirectory(root));
        } catch (IOException | NumberFormatException notRunning) {
            return Optional.empty();
        }
    }

    /**
     * Does work on a thread in a new one without a name, and tells it true. Without CAP_SYS_ADMIN the thread stays where
     * it is, and the work is told false.
     */
    public static void withinNew(Consumer<Boolean> work) {
        onOwnThread(() -> {
            boolean entered = Libc.UNSHARE.call(CLONE_NEWNET) == 0;
            work.accept(entered);
            return entered;
        });
    }

    public String name() {
        return file.getFileName().toString();
    }

    /** Whether it was found among the mounts of a process that has ended since, and may be restarting. */
    public boolean isOutOfSight() {
        return !file.startsWith(DIRECTORY) && !Files.exists(file.getParent());
    }

    /** What tells it from an earlier one of the same name; 0 if it is gone. */
    public long inode() {
        try {
            return (Long) Files.getAttribute(file, "unix:ino");
        } catch (IOException gone) {
            return 0;
        }
    }

    /** Does work on a thread in this namespace. The sockets and devices that it makes stay there, whoever then uses them. */
    public <T> T within(Supplier<T> work) {
        return onOwnThread(() -> {
            enter();
            return work.get();
        });
    }

    /** A thread that has changed its namespace is used for nothing else. */
    private static <T> T onOwnThread(Supplier<T> work) {
        try {
            return CompletableFuture.supplyAsync(
                            work, Thread.ofPlatform().name("namespace").daemon()::start)
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private void enter() {
        String attempt = "enter the network namespace " + name();
        try (Resources resources = new Resources()) {
            Memory path = resources.own(Memory.of(file.toString()));
            int fd = resources.own(LinuxException.check(Libc.OPEN.call(path.address(), Libc.CLOEXEC), attempt));
            LinuxException.check(Libc.SETNS.call(fd, CLONE_NEWNET), attempt, "CAP_SYS_ADMIN");
        }
    }
}
