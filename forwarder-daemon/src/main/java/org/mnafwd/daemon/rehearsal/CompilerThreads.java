package org.mnafwd.daemon.rehearsal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Java's compilers, as Linux sees them. Java itself tells only of the work that they have finished. */
final class CompilerThreads {
    /** Linux cuts a thread's name, such as "C1 CompilerThread0", to 15 bytes. Its state follows; see proc_pid_stat(5). */
    private static final String NAME = " CompilerThre) ";

    private final List<Path> statFiles;

    private CompilerThreads(List<Path> statFiles) {
        this.statFiles = statFiles;
    }

    static CompilerThreads find() {
        try (Stream<Path> threads = Files.list(Path.of("/proc/self/task"))) {
            return new CompilerThreads(threads.map(thread -> thread.resolve("stat"))
                    .filter(file -> read(file).contains(NAME))
                    .toList());
        } catch (IOException | UncheckedIOException noProc) {
            return new CompilerThreads(List.of());
        }
    }

    /** Whether one of them runs, or waits for a CPU. */
    boolean areBusy() {
        return statFiles.stream().anyMatch(file -> read(file).contains(NAME + "R"));
    }

    private static String read(Path file) {
        try {
            return Files.readString(file, StandardCharsets.ISO_8859_1);
        } catch (IOException ended) {
            return "";
        }
    }
}
