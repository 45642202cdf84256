package io.epiloop.runs.internal.sharing;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** The compute time that each run has used on all workers. */
final class ComputeUsage {
    /** The recent use is an exponential average over so many seconds. */
    private static final double MEMORY_SECONDS = 10;

    private static final class Account {
        double seconds;
        double replicates;
        double recentSeconds;
    }

    private final Map<String, Account> byRun = new HashMap<>();

    void charge(String run, double seconds, double replicates) {
        if (seconds > 0 && Double.isFinite(seconds) && Double.isFinite(replicates)) {
            Account account = byRun.computeIfAbsent(run, key -> new Account());
            account.seconds += seconds;
            account.recentSeconds += seconds;
            account.replicates += Math.max(0, replicates);
        }
    }

    void secondPassed() {
        byRun.values().forEach(account -> account.recentSeconds *= 1 - 1 / MEMORY_SECONDS);
    }

    void keepOnly(Set<String> runs) {
        byRun.keySet().retainAll(runs);
    }

    double seconds(String run) {
        Account account = byRun.get(run);
        return account == null ? 0 : account.seconds;
    }

    /** How many threads the run has lately kept busy. */
    double recentThreads(String run) {
        Account account = byRun.get(run);
        return account == null ? 0 : account.recentSeconds / (MEMORY_SECONDS - 1);
    }

    /** NaN until the run has made some progress. */
    double secondsPerReplicate(String run) {
        Account account = byRun.get(run);
        return account == null || account.replicates == 0 ? Double.NaN : account.seconds / account.replicates;
    }
}
