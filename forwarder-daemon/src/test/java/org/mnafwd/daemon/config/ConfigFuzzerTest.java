package org.mnafwd.daemon.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** A short, seeded run of the fuzz target. {@code -Dfuzz.rounds} makes it longer. */
class ConfigFuzzerTest {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 1000);
    private static final Pattern TOKEN = Pattern.compile("[\\w.:/-]*\\w|\\s+|.");
    private static final List<String> ODD = List.of(
            "",
            "0",
            "3",
            "4",
            "7",
            "15",
            "-1",
            "127",
            "1048575",
            "0xffffffff",
            "~",
            "[]",
            "{}",
            "&a ",
            "*a",
            "<<: ",
            "? ",
            "!!",
            "!<",
            "%",
            "|",
            ">",
            "'",
            "\"",
            "\\",
            "\"\\U7fffffff\"",
            "\"\\ud800\"",
            "\"\\0\"",
            "\t",
            "\r",
            "\n---\n",
            "::",
            "😀");

    @Test
    void mutatedConfigsAreRefusedOrWork() {
        Random random = new Random(9994);
        List<String> tokens = TOKEN.matcher(Configs.FULL)
                .results()
                .map(match -> match.group())
                .toList();
        int accepted = 0;
        for (int round = 0; round < ROUNDS; round++) {
            byte[] input = mutated(tokens, random);

            assertThatCode(() -> ConfigFuzzer.fuzzerTestOneInput(input))
                    .as(() -> new String(input, StandardCharsets.UTF_8))
                    .doesNotThrowAnyException();
            accepted += ConfigFuzzer.isAccepted(input) ? 1 : 0;
        }
        assertThat(accepted).as("mutants that reach the compiler").isBetween(ROUNDS / 100, ROUNDS / 2);
    }

    private static byte[] mutated(List<String> tokens, Random random) {
        List<String> mutant = new ArrayList<>(tokens);
        for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
            List<String> source = random.nextBoolean() ? ODD : tokens;
            mutant.set(random.nextInt(mutant.size()), source.get(random.nextInt(source.size())));
        }
        byte[] bytes = String.join("", mutant).getBytes(StandardCharsets.UTF_8);
        if (random.nextInt(10) == 0) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        }
        return random.nextInt(10) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes;
    }
}
