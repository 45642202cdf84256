package io.epiloop.engine.internal.loop;

import io.epiloop.protocol.CaseCounts;
import io.epiloop.scenario.PolicySpec;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Packs entries, each one policy in one replicate, into as few requests as fit Kafka's records. It writes either for one
 * member of a group, or for the whole group.
 */
final class RequestWriter {
    /** A record may take 1 MiB, and this bounds both a request and its reply. */
    private static final int MOST_BYTES = 900_000;

    /** An entry has at most five whole numbers, of up to 5 bytes each. */
    private static final int ENTRY_BYTES = 25;

    private final PolicyGroup group;

    /** Takes each request, and the member of each of its entries. */
    private final BiConsumer<CaseCounts, int[]> sink;

    /** For a whole group: by distinct settings, one more than their position in the request, or 0 if they are not in it. */
    private final int @Nullable [] settingsPositions;

    private final CaseCounts.Builder request = CaseCounts.newBuilder();
    private final CaseCounts.Group.Builder extras = CaseCounts.Group.newBuilder();
    private int[] members = new int[16];
    private int entries;
    private int bytes;

    RequestWriter(PolicyGroup group, boolean isForGroup, BiConsumer<CaseCounts, int[]> sink) {
        this.group = group;
        this.sink = sink;
        this.settingsPositions = isForGroup ? new int[group.settings.length] : null;
    }

    void add(int replicate, Holds holds, int member) {
        int settings = group.settingsOf[member];
        int numbers = group.mostMemory + Math.max(holds.backlog(member), group.leverCount + 2 * group.signalCount + 1);
        int entryBytes = ENTRY_BYTES + Double.BYTES * numbers;
        int settingsBytes = group.settingsBytes[settings] + 5;
        if (bytes + entryBytes + settingsBytes > MOST_BYTES) {
            flush();
        }
        bytes += entryBytes;
        if (settingsPositions != null) {
            if (settingsPositions[settings] == 0) {
                settingsPositions[settings] =
                        extras.addSettings(group.settings[settings]).getSettingsCount();
                bytes += settingsBytes;
            }
            extras.addSettingsPositions(settingsPositions[settings] - 1)
                    .addStartDecisions(group.startDecisions[member]);
        }
        holds.report(member, request.addReplicates(replicate));
        if (entries == members.length) {
            members = Arrays.copyOf(members, 2 * entries);
        }
        members[entries++] = member;
    }

    /** Hands on the request under way, if there is one. */
    void flush() {
        if (entries == 0) {
            return;
        }
        request.setEveryDays(group.everyDays).setSignalCount(group.signalCount).setLastDecision(group.lastDecision);
        if (settingsPositions != null) {
            request.setGroup(extras.setPolicyType(group.type).build());
            extras.clear();
            Arrays.fill(settingsPositions, 0);
        } else {
            PolicySpec policy = group.policy(members[0]);
            request.setPolicyIndex(group.index(members[0]))
                    .setPolicyType(policy.type())
                    .setPolicySettings(policy.settings())
                    .setStartDecision(group.startDecisions[members[0]])
                    .setController(
                            policy.external() == null ? "" : policy.external().controller());
        }
        sink.accept(request.build(), Arrays.copyOf(members, entries));
        request.clear();
        entries = 0;
        bytes = 0;
    }
}
