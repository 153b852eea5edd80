package org.mnafwd.daemon.control;

import java.io.OutputStream;
import java.util.function.Consumer;
import org.mnafwd.daemon.text.Json;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.StreamWriteFeature;

/** Writes the lines of the answer to one request. Each is {@code {"ok": true, KEY: VALUE}}, or an error. */
public final class Responder {
    private final OutputStream out;

    Responder(OutputStream out) {
        this.out = out;
    }

    /** The line that ends the answer. */
    public void result(Consumer<JsonGenerator> value) {
        line(true, json -> value.accept(json.writeName("result")));
    }

    /** A line before that, for a command that streams. */
    public void event(Consumer<JsonGenerator> value) {
        line(true, json -> value.accept(json.writeName("event")));
    }

    void error(int status, String message) {
        line(false, json -> json.writeNumberProperty("status", status).writeStringProperty("error", message));
    }

    private void line(boolean ok, Consumer<JsonGenerator> rest) {
        try (JsonGenerator json = Json.MAPPER
                .writer()
                .without(StreamWriteFeature.AUTO_CLOSE_TARGET)
                .createGenerator(out)) {
            json.writeStartObject().writeBooleanProperty("ok", ok);
            rest.accept(json);
            json.writeEndObject().writeRaw('\n');
        }
    }
}
