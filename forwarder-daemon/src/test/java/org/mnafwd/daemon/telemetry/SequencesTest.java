package org.mnafwd.daemon.telemetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mnafwd.daemon.telemetry.Delays.NO_TIME;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SequencesTest {
    private static final long SECOND = 1_000_000_000;

    private final Sequences sequences = new Sequences();

    private void arrive(int bits, long... numbers) {
        LongStream.of(numbers).forEach(number -> sequences.add(number, bits, NO_TIME, 0));
    }

    private String counts() {
        return "%d lost, %d duplicates, %d reordered, %d restarts"
                .formatted(sequences.lost(), sequences.duplicates(), sequences.reordered(), sequences.restarts());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            32 | 500 501 502                 | 0 lost, 0 duplicates, 0 reordered, 0 restarts
            32 | 0 1 4 5                     | 2 lost, 0 duplicates, 0 reordered, 0 restarts
            32 | 0 3 1 1 3                   | 1 lost, 2 duplicates, 1 reordered, 0 restarts
            32 | 5 4 6                       | 0 lost, 0 duplicates, 1 reordered, 0 restarts
            32 | 4294967294 1 4294967295     | 1 lost, 0 duplicates, 1 reordered, 0 restarts
            64 | 4294967294 4294967297       | 2 lost, 0 duplicates, 0 reordered, 0 restarts
            64 | -2 -1 0 2                   | 1 lost, 0 duplicates, 0 reordered, 0 restarts
            32 | 0 10000 8192                | 9998 lost, 0 duplicates, 1 reordered, 0 restarts
            32 | 90000 3 90001               | 0 lost, 0 duplicates, 1 reordered, 0 restarts
            32 | 90000 0 2 3                 | 1 lost, 0 duplicates, 0 reordered, 1 restarts
            32 | 3000000000 0 1              | 0 lost, 0 duplicates, 0 reordered, 1 restarts
            """)
    void numbersAloneTellWhatHappened(int bits, String numbers, String expected) {
        arrive(
                bits,
                Pattern.compile(" ")
                        .splitAsStream(numbers)
                        .mapToLong(Long::parseLong)
                        .toArray());
        assertThat(counts()).isEqualTo(expected);
    }

    @Test
    void zeroAfterAPauseIsARestart() {
        arrive(32, 0, 1, 2);
        sequences.add(0, 32, NO_TIME, SECOND);
        sequences.add(1, 32, NO_TIME, SECOND);
        assertThat(counts()).isEqualTo("0 lost, 0 duplicates, 0 reordered, 1 restarts");
    }

    @Test
    void aTimestampTellsARestartFromADuplicate() {
        long[][] numberAndSent = {{0, 10}, {1, 11}, {2, 12}, {0, 10}, {1, 20}, {2, 21}};
        for (int i = 0; i < numberAndSent.length; i++) {
            sequences.add(numberAndSent[i][0], 64, numberAndSent[i][1], i * SECOND);
        }
        assertThat(counts()).isEqualTo("0 lost, 1 duplicates, 0 reordered, 1 restarts");
    }

    @Test
    void lossIsExactUnderRandomReorderingAcrossTheWrap() {
        Random random = new Random(1);
        List<Long> numbers = LongStream.range(1, 50_000)
                .filter(number -> number % 7 != 0)
                .boxed()
                .collect(Collectors.toCollection(ArrayList::new));
        for (int from = 1; from + 100 < numbers.size(); from += 100) {
            Collections.shuffle(numbers.subList(from, from + 100), random);
        }
        numbers.forEach(number -> sequences.add((number - 20_000) & 0xffff_ffffL, 32, number, 0));
        assertThat(sequences.lost()).isEqualTo(49_999 / 7);
        assertThat(sequences.duplicates() + sequences.restarts()).isZero();
    }
}
