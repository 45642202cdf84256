package io.epiloop.protocol.internal;

/** What the workers and scenario-service agree on about heartbeats. */
public final class Heartbeats {
    /** The key of heartbeats, attempts and ticks on the progress topic. It puts them on one partition, and so in one order. */
    public static final String KEY = "heartbeats";

    public static final int PERIOD_SECONDS = 2;

    private Heartbeats() {}
}
