package org.mnafwd.daemon.bench;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import org.mnafwd.io.traffic.TrialResult;

/** Finds the highest rate with no more than a given loss, by halving (RFC 2544 section 26.1). Searches share trials. */
public final class RateSearch {
    private static final double RESOLUTION = 0.02;
    private static final int MAX_TRIALS = 12;

    private final DoubleFunction<TrialResult> trial;
    private final TrialResult flatOut;
    private final List<TrialResult> done = new ArrayList<>();

    /**
     * The end of a search.
     *
     * @param best the fastest trial that passed, if any did
     * @param testerWasLimit whether the router might have carried more than the tester could offer or take
     */
    public record Found(Optional<TrialResult> best, boolean testerWasLimit) {}

    /** {@code flatOut} is a trial at the generator's top speed, which bounds the search. */
    public RateSearch(TrialResult flatOut, DoubleFunction<TrialResult> trial) {
        this.flatOut = flatOut;
        this.trial = trial;
    }

    public Found find(double allowedLoss) {
        Predicate<TrialResult> passes = result -> result.lossRatio() <= allowedLoss && !result.testerFellShort();
        for (int trials = 0; ; trials++) {
            Optional<TrialResult> best =
                    done.stream().filter(passes).max(Comparator.comparingDouble(TrialResult::askedRate));
            double low = best.map(TrialResult::askedRate).orElse(0.0);
            Optional<TrialResult> firstFailure = done.stream()
                    .filter(result -> result.askedRate() > low)
                    .min(Comparator.comparingDouble(TrialResult::askedRate));
            double high = firstFailure.map(TrialResult::askedRate).orElse(flatOut.sentRate());
            if (trials == MAX_TRIALS || high - low <= high * RESOLUTION || high < 2) {
                return new Found(best, isTestersFault(firstFailure.orElse(flatOut), allowedLoss));
            }
            // What came through under overload is the best first guess.
            done.add(trial.apply(done.isEmpty() ? Math.clamp(flatOut.receivedRate(), 1, high) : (low + high) / 2));
        }
    }

    /** Whether the router's own loss in a trial that bounds the search was within what is allowed. */
    public static boolean isTestersFault(TrialResult result, double allowedLoss) {
        return result.sent() - result.received() - result.sinkDrops() <= allowedLoss * result.sent();
    }
}
