package org.mnafwd.daemon.decode;

import java.math.BigInteger;
import java.util.List;
import tools.jackson.databind.node.ObjectNode;

/** What a field of a packet holds, as it is shown in text and in JSON. */
sealed interface FieldValue {
    String text();

    void putInto(ObjectNode json, String key);

    record Whole(BigInteger value) implements FieldValue {
        static Whole of(long value) {
            return new Whole(BigInteger.valueOf(value));
        }

        static Whole unsigned(long bits) {
            return new Whole(new BigInteger(Long.toUnsignedString(bits)));
        }

        @Override
        public String text() {
            return value.toString();
        }

        @Override
        public void putInto(ObjectNode json, String key) {
            json.put(key, value);
        }
    }

    record Phrase(String text) implements FieldValue {
        @Override
        public void putInto(ObjectNode json, String key) {
            json.put(key, text);
        }
    }

    record Truth(boolean value) implements FieldValue {
        @Override
        public String text() {
            return Boolean.toString(value);
        }

        @Override
        public void putInto(ObjectNode json, String key) {
            json.put(key, value);
        }
    }

    record Positions(List<Integer> values) implements FieldValue {
        @Override
        public String text() {
            return values.toString();
        }

        @Override
        public void putInto(ObjectNode json, String key) {
            values.forEach(json.putArray(key)::add);
        }
    }

    record Phrases(List<String> values) implements FieldValue {
        @Override
        public String text() {
            return values.toString();
        }

        @Override
        public void putInto(ObjectNode json, String key) {
            values.forEach(json.putArray(key)::add);
        }
    }
}
