package io.epiloop.system;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Injects faults into the links of a cluster, in an order that comes from a seed. A fault that meets no traffic is repeated. */
final class LinkFaults {
    enum Kind {
        PARTITION,
        SLOW_LINK,
        LOST_REPLIES,
        RESET,
        /** Outlasts a worker's lease, a consumer's session and the timeouts of the clients. */
        LONG_PARTITION,
        SILENCE
    }

    private enum Backend {
        KAFKA,
        POSTGRESQL
    }

    private static final List<Kind> BRIEF = List.of(Kind.PARTITION, Kind.SLOW_LINK, Kind.LOST_REPLIES, Kind.RESET);

    private record Fault(Kind kind, Backend backend) {}

    private final ProxiedCluster network;
    private final Random random;
    private final Deck<Fault> brief;
    private final Deck<Backend> backends;

    LinkFaults(ProxiedCluster network, long seed) {
        this.network = network;
        this.random = new Random(seed);
        List<Fault> faults = new ArrayList<>();
        for (Backend backend : Backend.values()) {
            BRIEF.forEach(kind -> faults.add(new Fault(kind, backend)));
        }
        this.brief = new Deck<>(faults, random);
        this.backends = new Deck<>(List.of(Backend.values()), random);
    }

    /** Injects a fault of up to 2.5 s on a link of any service but {@code spared}, and describes it. */
    String injectBrief(String spared) {
        return inject(brief.draw(), spared);
    }

    /** Injects a fault of that kind on any link, and describes it. */
    String inject(Kind kind) {
        return inject(new Fault(kind, backends.draw()), "");
    }

    private String inject(Fault fault, String spared) {
        boolean toKafka = fault.backend() == Backend.KAFKA;
        List<String> services = new ArrayList<>(toKafka ? ProxiedCluster.SERVICES : ProxiedCluster.DATABASE_USERS);
        services.remove(spared);
        // How many tries it takes depends on timing, and must not shift the later draws.
        Random tries = new Random(random.nextLong());
        String victim = await().atMost(Processes.PATIENCE)
                .pollDelay(Duration.ZERO)
                .until(
                        () -> {
                            String service = services.get(tries.nextInt(services.size()));
                            Link link = toKafka ? network.toKafka(service) : network.toDatabase(service);
                            return hasStarted(service) && strikes(fault.kind(), link, tries) ? service : "";
                        },
                        service -> !service.isEmpty());
        return fault.kind() + " between " + victim + " and " + fault.backend();
    }

    private static boolean strikes(Kind kind, Link link, Random random) throws InterruptedException {
        Duration length = Duration.ofMillis(500 + random.nextInt(2000));
        return switch (kind) {
            case PARTITION -> link.partition(length);
            case SLOW_LINK -> link.slow(length, Duration.ofMillis(20 + random.nextInt(280)));
            case LOST_REPLIES -> link.loseReplies(length.dividedBy(2));
            case RESET -> link.reset();
            case LONG_PARTITION -> link.partition(Duration.ofSeconds(12));
            case SILENCE -> link.silence();
        };
    }

    /** A service that cannot reach the database as it starts exits, and leaves the next try to its supervisor. */
    private boolean hasStarted(String service) {
        int port = URI.create(network.cluster.api(service).base()).getPort();
        try (Socket unused = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
