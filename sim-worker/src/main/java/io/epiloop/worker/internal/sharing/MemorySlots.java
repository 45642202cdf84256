package io.epiloop.worker.internal.sharing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/**
 * Limits how many batches are in memory at once. The others queue in the order of their arrival. A batch that only waits for a
 * controller can hand its slot to the queue, so waiting runs never fill a worker.
 */
public final class MemorySlots {
    private static final long POLL_MS = 100;

    /** One batch's claim to a slot. */
    public final class Slot implements AutoCloseable {
        private final String run;
        private boolean hadCompany;

        private Slot(String run) {
            this.run = run;
        }

        /** Gives the slot up if another batch could use it, and returns whether it did. */
        public boolean giveWay() {
            synchronized (MemorySlots.this) {
                if (queue.stream().noneMatch(other -> other.run.equals(run) || isBelowLimit(other.run))) {
                    return false;
                }
                close();
                return true;
            }
        }

        /**
         * Halves the slots that this run may have, for as long as it has batches here.
         *
         * @return whether the batch ever shared the memory with another, so that a further attempt may succeed
         */
        public boolean ranOutOfMemory() {
            synchronized (MemorySlots.this) {
                limitByRun.put(run, (int) Math.max(1, countOf(run) / 2));
                return hadCompany;
            }
        }

        @Override
        public void close() {
            synchronized (MemorySlots.this) {
                holders.remove(this);
                queue.remove(this);
                admit();
            }
        }
    }

    private final int capacity;
    private final List<Slot> holders = new ArrayList<>();
    private final List<Slot> queue = new ArrayList<>();
    private final Map<String, Integer> limitByRun = new HashMap<>();

    public MemorySlots(int capacity) {
        if (capacity < 1) {
            throw new IllegalArgumentException("EPILOOP_OPEN_BATCHES must be at least 1");
        }
        this.capacity = capacity;
    }

    /** Waits for a slot. Throws a {@link CancellationException} soon after {@code unwanted} turns true. */
    public synchronized Slot take(String run, BooleanSupplier unwanted) {
        Slot slot = new Slot(run);
        queue.add(slot);
        admit();
        try {
            while (!holders.contains(slot) && !unwanted.getAsBoolean()) {
                wait(POLL_MS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        if (queue.remove(slot)) {
            throw new CancellationException();
        }
        return slot;
    }

    /** For when the worker holds no batch of the run. */
    public synchronized void forget(String run) {
        limitByRun.remove(run);
    }

    private void admit() {
        for (Iterator<Slot> each = queue.iterator(); each.hasNext() && holders.size() < capacity; ) {
            Slot slot = each.next();
            if (isBelowLimit(slot.run)) {
                each.remove();
                holders.add(slot);
                holders.forEach(holder -> holder.hadCompany |= holders.size() > 1);
                notifyAll();
            }
        }
    }

    private boolean isBelowLimit(String run) {
        Integer limit = limitByRun.get(run);
        return limit == null || countOf(run) < limit;
    }

    private long countOf(String run) {
        return holders.stream().filter(holder -> holder.run.equals(run)).count();
    }
}
