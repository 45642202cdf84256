package io.epiloop.engine.internal.network;

import io.epiloop.engine.internal.network.graph.Residents;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The people of one replicate. Only those who have been touched exist, in a hash table; once they are many, the table
 * has a place for everyone and is never searched.
 */
public final class People {
    private static final Person UNTOUCHED = new Person(Person.NOBODY, 0);

    private static final int CACHE_LINE_BYTES = 64;
    private static final int MOST_WORDS_RELOADED = 4096;
    private static final int RECORDS_RELOADED = 64;

    private final Residents residents;
    private final int population;

    /** One bit for each person who cannot be infected for the rest of today. */
    private final long[] immune;

    private int immuneCount;

    /** One bit for each person who has a record. It fits the cache better than the table does, and spares most lookups there. */
    private final long[] known;

    private final List<Person> touched = new ArrayList<>();

    /** One more than a position in {@link #touched}, or 0. */
    private int[] table;

    /** Keeps the compiler from dropping the reads of {@link #reload}. */
    @SuppressWarnings("unused")
    private long reloaded;

    public People(Residents residents) {
        this.residents = residents;
        this.population = residents.population();
        this.immune = new long[population / 64 + 1];
        this.known = new long[immune.length];
        this.table = new int[Math.min(256, population)];
    }

    public People(People original) {
        this.residents = original.residents;
        this.immuneCount = original.immuneCount;
        this.population = original.population;
        this.immune = original.immune.clone();
        this.known = original.known.clone();
        this.table = original.table.clone();
        original.touched.forEach(person -> touched.add(person.copy()));
    }

    /** In a copy, the record that corresponds to one of the original's. */
    public Person same(Person person) {
        return peek(person.id);
    }

    public int touched() {
        return touched.size();
    }

    /** In the order in which they were touched. */
    public List<Person> records() {
        return Collections.unmodifiableList(touched);
    }

    /** Where immunity wanes, such a person may become so only later today. */
    public boolean isSusceptible(int id) {
        return (immune[id >> 6] & (1L << id)) == 0;
    }

    boolean isAnyoneSusceptible() {
        return immuneCount < population;
    }

    /** For someone who is not so already. */
    void setImmune(int id, boolean isImmune) {
        immune[id >> 6] ^= 1L << id;
        immuneCount += isImmune ? 1 : -1;
    }

    /** For reading only: all who are untouched share one record. */
    public Person peek(int id) {
        return (known[id >> 6] & (1L << id)) == 0 ? UNTOUCHED : touched.get(table[place(id)] - 1);
    }

    /** Reads the records of some people, one level at a time, so that the cache misses overlap. It overwrites the ids. */
    public void prefetch(int[] ids, int count) {
        if (table.length < population) {
            return;
        }
        for (int i = 0; i < count; i++) {
            ids[i] = table[ids[i]];
        }
        for (int i = 0; i < count; i++) {
            ids[i] = ids[i] == 0 ? 0 : touched.get(ids[i] - 1).releaseDay();
        }
    }

    /**
     * Reads in order what the next days will read at random: the bits, the table and the latest records. After other replicates have
     * had the cache, that is quicker than missing each line singly. It does nothing if they are too large to be worth it.
     */
    public void reload() {
        if (known.length > MOST_WORDS_RELOADED || table.length > 4 * MOST_WORDS_RELOADED) {
            return;
        }
        long sum = 0;
        for (int word = 0; word < known.length; word += CACHE_LINE_BYTES / Long.BYTES) {
            sum += known[word] + immune[word];
        }
        for (int place = 0; place < table.length; place += CACHE_LINE_BYTES / Integer.BYTES) {
            sum += table[place];
        }
        for (int i = Math.max(0, touched.size() - RECORDS_RELOADED); i < touched.size(); i++) {
            Person person = touched.get(i);
            sum += person.id + person.releaseDay();
        }
        reloaded = sum;
    }

    public Person touch(int id) {
        if ((known[id >> 6] & (1L << id)) != 0) {
            return peek(id);
        }
        known[id >> 6] |= 1L << id;
        int place = place(id);
        Person person = new Person(id, residents.groupOf(id));
        touched.add(person);
        table[place] = touched.size();
        if (table.length < population && 4 * touched.size() > table.length) {
            grow();
        }
        return person;
    }

    private int place(int id) {
        if (table.length == population) {
            return id;
        }
        int place = (id * 0x9e3779b9) >>> (Integer.numberOfLeadingZeros(table.length) + 1);
        while (table[place] != 0 && touched.get(table[place] - 1).id != id) {
            place = (place + 1) & (table.length - 1);
        }
        return place;
    }

    private void grow() {
        table = new int[Math.min(4 * table.length, population)];
        for (int i = 0; i < touched.size(); i++) {
            table[place(touched.get(i).id)] = i + 1;
        }
    }
}
