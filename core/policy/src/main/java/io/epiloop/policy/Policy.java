package io.epiloop.policy;

/**
 * A feedback rule. Its settings are fixed, and all that it remembers about a replicate is in {@link Decision#memory}.
 * {@link PolicyClasses} creates it, through a constructor that takes the {@link PolicySettings}.
 */
interface Policy {
    /** How many numbers it remembers. They are all 0 before its first decision. */
    int memorySize();

    default int leverCount() {
        return 1;
    }

    /** What it adds to a {@link PolicyCache}, beyond the characters of its settings. */
    default int weight() {
        return 0;
    }

    /**
     * Takes one decision: updates the memory, and sets every lever. It may also promise a hold; without one, it is
     * asked again on its next decision day.
     */
    void decide(Decision decision);
}
