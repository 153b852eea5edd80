package org.mnafwd.daemon.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;
import org.mnafwd.io.traffic.Tester;
import org.mnafwd.io.traffic.TrialResult;

class RateSearchTest {
    /** A router that loses nothing up to 400,000 packets a second, 0.1% up to 700,000, and all that is over that. */
    private static TrialResult trial(double rate, long generatorLimit) {
        long sent = rate == Tester.FLAT_OUT ? generatorLimit : Math.min((long) rate, generatorLimit);
        long received = sent <= 400_000 ? sent : Math.min(700_000, sent - sent / 1000);
        return new TrialResult(rate, 1, sent, 0, received, received, 0, 0, 0, new Histogram(2));
    }

    private static RateSearch search(long generatorLimit) {
        return new RateSearch(trial(Tester.FLAT_OUT, generatorLimit), rate -> trial(rate, generatorLimit));
    }

    @Test
    void findsBothRates() {
        RateSearch search = search(2_000_000);

        RateSearch.Found partial = search.find(0.005);
        RateSearch.Found none = search.find(0);

        assertThat(partial.best().orElseThrow().sent()).isCloseTo(700_000, withinPercentage(2));
        assertThat(none.best().orElseThrow().sent()).isBetween(392_000L, 400_000L);
        assertThat(List.of(partial, none)).noneMatch(RateSearch.Found::testerWasLimit);
    }

    @Test
    void saysWhenTheGeneratorWasTheLimit() {
        RateSearch.Found found = search(300_000).find(0);

        assertThat(found.best().orElseThrow().sent()).isEqualTo(300_000);
        assertThat(found.testerWasLimit()).isTrue();
    }

    @Test
    void endsWhenEveryRateLosesPackets() {
        AtomicInteger trials = new AtomicInteger();
        RateSearch search = new RateSearch(trial(Tester.FLAT_OUT, 2_000_000), rate -> {
            trials.incrementAndGet();
            return new TrialResult(rate, 1, (long) rate, 0, (long) rate / 2, 0, 0, 0, 0, new Histogram(2));
        });

        assertThat(search.find(0).best()).isEmpty();
        assertThat(trials).hasValue(12);
    }
}
