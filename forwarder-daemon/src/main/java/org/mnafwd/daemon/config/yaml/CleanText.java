package org.mnafwd.daemon.config.yaml;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.LongSupplier;

/** Text as editors save it, made fit for the parser: no byte-order marks, no tabs, and one kind of line end. */
final class CleanText extends Reader {
    /** What a decoder puts for bytes that make no sense. It does no harm in a comment. */
    static final char UNDECODABLE = 0xfffd;

    private static final char BYTE_ORDER_MARK = 0xfeff;

    /** Comes with text that was copied from a web page. */
    private static final char NO_BREAK_SPACE = 0xa0;

    private final Reader source;
    private LongSupplier parsed = () -> 0;
    private long taken;
    private long delivered;
    private int line = 1;
    private boolean afterReturn;
    private boolean inIndent = true;
    private boolean tabInIndent;
    private boolean started;
    private boolean json;

    CleanText(Reader source) {
        this.source = source;
    }

    /** Tells UTF-8, UTF-16 and UTF-32 apart by their first bytes (YAML 1.2 section 5.2). */
    static Reader decode(InputStream bytes) throws IOException {
        InputStream in = new BufferedInputStream(bytes);
        in.mark(Integer.BYTES);
        byte[] head = in.readNBytes(Integer.BYTES);
        in.reset();
        return new InputStreamReader(
                in,
                head.length < Integer.BYTES
                        ? StandardCharsets.UTF_8
                        : charset(ByteBuffer.wrap(head).getInt()));
    }

    private static Charset charset(int head) {
        if (head >>> 16 == 0) {
            return StandardCharsets.UTF_32BE;
        } else if ((head & 0xffff) == 0) {
            return StandardCharsets.UTF_32LE;
        } else if (head >>> 16 == 0xfeff || head >>> 24 == 0) {
            return StandardCharsets.UTF_16BE;
        } else if (head >>> 16 == 0xfffe || (head & 0xff0000) == 0) {
            return StandardCharsets.UTF_16LE;
        }
        return StandardCharsets.UTF_8;
    }

    /** {@code codePoints} tells how far the parser has come, which shows how far it is looking ahead. */
    void watch(LongSupplier codePoints) {
        parsed = codePoints;
    }

    /** The line of the last character delivered. */
    int line() {
        return line;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
        if (delivered - parsed.getAsLong() > Limits.MAX_TOKEN) {
            throw new Mistake(line, "a value or comment is over " + Limits.MAX_TOKEN + " characters long; shorten it");
        }
        int end = offset;
        while (end == offset && length > 0) {
            int count = source.read(buffer, offset, length);
            if (count < 0) {
                return count;
            }
            taken += count;
            if (taken > Limits.MAX_BYTES) {
                throw new Mistake(line, Limits.tooLarge());
            }
            for (int i = offset; i < offset + count; i++) {
                char c = buffer[i];
                if (c != BYTE_ORDER_MARK && !(c == '\n' && afterReturn)) {
                    buffer[end++] = clean(c);
                    delivered += Character.isLowSurrogate(c) ? 0 : 1;
                }
                afterReturn = c == '\r';
            }
        }
        return end - offset;
    }

    private char clean(char c) {
        if (c == '\n' || c == '\r') {
            line++;
            inIndent = true;
            tabInIndent = false;
            return '\n';
        }
        if (c == ' ' || c == '\t' || c == NO_BREAK_SPACE) {
            tabInIndent |= inIndent && c == '\t';
            return ' ';
        }
        if (c < ' ') {
            throw new Mistake(
                    line,
                    "found the control character U+%04X; remove it, or check that this is a text file"
                            .formatted((int) c));
        }
        if (inIndent && c != '#') {
            json |= !started && (c == '{' || c == '[');
            started = true;
            if (c == '/' && json) {
                throw new Mistake(line, "`/` does not start a comment here; use `#`");
            }
            // What a tab is worth differs between editors, and in YAML that changes the meaning.
            if (tabInIndent && !json) {
                throw new Mistake(line, "the line is indented with a tab, which YAML forbids; indent with spaces");
            }
        }
        inIndent = false;
        return Character.isISOControl(c) || c > UNDECODABLE ? UNDECODABLE : c;
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
