package org.mnafwd.daemon.control;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.mnafwd.daemon.text.Failure;
import org.mnafwd.io.linux.Libc;
import org.slf4j.LoggerFactory;

/** The private directory that holds a user's control sockets, and the claim on a node's name in it. */
public final class RunDirectory {
    private static final String OVERRIDE = "MNAFWD_RUN_DIR";
    private static final Path SYSTEM = Path.of("/run/mnafwd");
    private static final String SOCKET = ".sock";
    private static final int GROUP_OR_OTHER_WRITE = 0b000_010_010;

    private RunDirectory() {}

    /** The right to a name, which lasts until it is closed or the process ends. */
    public record Claim(Path socket, Path lockFile, FileChannel lock) implements AutoCloseable {
        @Override
        public void close() {
            try (FileChannel _ = lock) {
                Files.deleteIfExists(socket);
                Files.deleteIfExists(lockFile);
            } catch (IOException e) {
                LoggerFactory.getLogger(RunDirectory.class).warn("cannot remove {}: {}", socket, e.getMessage());
            }
        }
    }

    /** Takes a name, and clears away the socket of a daemon that was killed. */
    public static Claim claim(String name) {
        Path directory = own();
        try {
            Files.createDirectories(
                    directory, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            if (!isPrivate(directory)) {
                throw new Failure(
                        Failure.FAILED,
                        directory + " is open to other users; remove it, or set " + OVERRIDE
                                + " to a private directory");
            }
            Path lockFile = directory.resolve(name + ".lock");
            Claim claim = new Claim(directory.resolve(name + SOCKET), lockFile, lock(lockFile, name));
            Files.deleteIfExists(claim.socket());
            return claim;
        } catch (IOException e) {
            throw new Failure(
                    Failure.FAILED,
                    "cannot make the control socket in " + directory + " (" + e.getMessage() + "); set " + OVERRIDE
                            + " to a directory of yours");
        }
    }

    private static FileChannel lock(Path file, String name) throws IOException {
        while (true) {
            Optional<String> before = identity(file);
            FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (channel.tryLock() == null) {
                channel.close();
                throw new Failure(
                        Failure.FAILED,
                        "a node named " + name + " is running already; stop it, or give this one another `node.name`");
            }
            // A daemon that stops removes the file, so the one that was locked may no longer be the one with that name.
            if (before.isPresent() && before.equals(identity(file))) {
                return channel;
            }
            channel.close();
        }
    }

    private static Optional<String> identity(Path file) throws IOException {
        try {
            return Optional.of(String.valueOf(
                    Files.readAttributes(file, BasicFileAttributes.class).fileKey()));
        } catch (NoSuchFileException absent) {
            return Optional.empty();
        }
    }

    private static boolean isPrivate(Path directory) throws IOException {
        return Files.getAttribute(directory, "unix:uid").equals(userId())
                && ((int) Files.getAttribute(directory, "unix:mode") & GROUP_OR_OTHER_WRITE) == 0;
    }

    private static Path own() {
        return chosen().orElseGet(() -> canUseSystem() ? SYSTEM : Path.of("/tmp/mnafwd-" + userId()));
    }

    /** Root can write anywhere, but the directory may be that of the packaged service's user. */
    private static boolean canUseSystem() {
        try {
            return Files.getAttribute(SYSTEM, "unix:uid").equals(userId());
        } catch (IOException absent) {
            return Files.isWritable(SYSTEM.resolve("..").normalize());
        }
    }

    private static Optional<Path> chosen() {
        return Optional.ofNullable(System.getenv(OVERRIDE))
                .filter(value -> !value.isEmpty())
                .map(Path::of);
    }

    private static int userId() {
        return Libc.GETEUID.call(0);
    }

    /** The control sockets that this user can see, by node name. Root also sees those of other users. */
    static SortedMap<String, Path> sockets() {
        List<Path> directories = new ArrayList<>(List.of(own()));
        if (chosen().isEmpty() && userId() == 0) {
            directories.add(SYSTEM);
            directories.addAll(list(Path.of("/tmp"), "mnafwd-[0-9]*"));
        }
        SortedMap<String, Path> sockets = new TreeMap<>();
        for (Path directory : directories) {
            for (Path socket : list(directory, "*" + SOCKET)) {
                String file = socket.getFileName().toString();
                sockets.putIfAbsent(file.substring(0, file.length() - SOCKET.length()), socket);
            }
        }
        return sockets;
    }

    private static List<Path> list(Path directory, String glob) {
        List<Path> paths = new ArrayList<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory, glob)) {
            entries.forEach(paths::add);
        } catch (IOException absentOrPrivate) {
            return List.of();
        }
        return paths;
    }
}
