package org.mnafwd.daemon.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** A process that a test started, with its output so far. Closing it kills it. */
public final class Program implements AutoCloseable {
    /** The checkout. */
    public static final Path ROOT = Path.of("").toAbsolutePath().getParent();

    public static final String MNAFWD = ROOT.resolve("scripts/mnafwd").toString();
    /** Only a test that is failing waits this long. */
    public static final Duration PATIENCE = Duration.ofSeconds(90);

    private final List<String> command;
    private final Process process;
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final List<Thread> readers;

    public Program(Map<String, String> environment, List<String> command) {
        this.command = command;
        ProcessBuilder builder = new ProcessBuilder(command).redirectInput(new File("/dev/null"));
        builder.environment().putAll(environment);
        try {
            process = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        readers = List.of(copy(process.getInputStream(), out), copy(process.getErrorStream(), err));
    }

    /** Runs a command to its end. */
    public static Program run(String... command) {
        return new Program(Map.of(), List.of(command)).finished();
    }

    private static Thread copy(InputStream from, OutputStream to) {
        return Thread.ofPlatform().daemon().start(() -> {
            try (from) {
                from.transferTo(to);
            } catch (IOException killed) {
                // What it wrote until then is kept.
            }
        });
    }

    public Program finished() {
        return finished(PATIENCE);
    }

    public Program finished(Duration patience) {
        try {
            if (!process.waitFor(patience)) {
                close();
                throw new AssertionError(this + "\ndid not end");
            }
            for (Thread reader : readers) {
                reader.join(PATIENCE);
            }
            return this;
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    /** Waits for a successful end, and returns the standard output. */
    public String succeeded() {
        assertThat(status()).as("%s", this).isZero();
        return out();
    }

    public int status() {
        return finished().process.exitValue();
    }

    public String out() {
        return out.toString(StandardCharsets.UTF_8);
    }

    public String err() {
        return err.toString(StandardCharsets.UTF_8);
    }

    /** Waits until standard error holds this text. */
    public Program says(String text) {
        Waiting.until(() -> !process.isAlive() || err().contains(text), () -> this + "\nnever said: " + text);
        assertThat((process.isAlive() ? this : finished()).err()).contains(text);
        return this;
    }

    public long pid() {
        return process.pid();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    public void signal(String name) {
        run("sh", "-c", "kill -s \"$0\" \"$1\"", name, Long.toString(pid())).succeeded();
    }

    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.toHandle().destroyForcibly();
        process.onExit().join();
    }

    @Override
    public String toString() {
        return String.join(" ", command) + "\n" + out() + err();
    }
}
