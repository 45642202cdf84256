package io.epiloop.engine.internal.compartment.sparse;

/** Tells a {@link RejectionSampler} that runs within a leap when the leap has to end. */
interface Supervisor {
    /** For a sampler that runs every transition. */
    Supervisor NONE = new Supervisor() {
        @Override
        public boolean allowsCount(int slot, double count) {
            return true;
        }

        @Override
        public boolean allowsEvent(int condition, double day) {
            return true;
        }
    };

    /** Asked when a slot has left its interval. */
    boolean allowsCount(int slot, double count);

    /** Asked when a condition has turned true, before its event is triggered. */
    boolean allowsEvent(int condition, double day);
}
