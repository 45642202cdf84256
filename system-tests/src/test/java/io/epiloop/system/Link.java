package io.epiloop.system;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A TCP proxy from one loopback port to another, which can fail as a network does. Each fault returns whether it met any
 * traffic or connection, so that a test need not count one that did nothing.
 */
final class Link implements AutoCloseable {
    /** The proxy answers a server's keep-alive probes itself, so it closes in their place. */
    private static final Duration SERVER_KEEP_ALIVE = Duration.ofSeconds(20);

    private static final int SLOW_BYTES_PER_MS = 100;

    private final ServerSocket entrance;
    private final Set<Connection> connections = ConcurrentHashMap.newKeySet();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final AtomicLong hindered = new AtomicLong();
    private volatile boolean holdsRequests;
    private volatile boolean holdsReplies;
    private volatile long latencyMs;

    Link(int port, int serverPort) throws IOException {
        entrance = new ServerSocket(port, 100, InetAddress.getLoopbackAddress());
        inBackground(() -> accept(serverPort));
    }

    /** Nothing passes for a while. What was sent meanwhile then arrives, as TCP sends it again. */
    synchronized boolean partition(Duration length) throws InterruptedException {
        holdsRequests = true;
        holdsReplies = true;
        return healAfter(length, () -> {});
    }

    /** Requests take effect but get no reply, and then the connections break. The client cannot know what was done. */
    synchronized boolean loseReplies(Duration length) throws InterruptedException {
        holdsReplies = true;
        return healAfter(length, this::reset);
    }

    /** Each direction carries 100 kB a second for a while, with a latency. */
    synchronized boolean slow(Duration length, Duration latency) throws InterruptedException {
        latencyMs = latency.toMillis();
        return healAfter(length, () -> {});
    }

    /** Breaks the open connections, and both ends learn of it. */
    boolean reset() {
        List<Connection> open = List.copyOf(connections);
        open.forEach(Connection::close);
        return !open.isEmpty();
    }

    /** The open connections carry nothing ever again, and the client is not told, as when a firewall forgets them. */
    boolean silence() {
        List<Connection> open = List.copyOf(connections);
        for (Connection connection : open) {
            connections.remove(connection);
            connection.silent = true;
            var unused = timer.schedule(
                    () -> closeQuietly(connection.server), SERVER_KEEP_ALIVE.toSeconds(), TimeUnit.SECONDS);
        }
        return !open.isEmpty();
    }

    private boolean healAfter(Duration length, Runnable lastly) throws InterruptedException {
        try {
            Thread.sleep(length.toMillis());
            lastly.run();
            return hindered.getAndSet(0) > 0;
        } finally {
            holdsRequests = false;
            holdsReplies = false;
            latencyMs = 0;
        }
    }

    private void accept(int serverPort) {
        while (!entrance.isClosed()) {
            Connection connection;
            try {
                connection = new Connection(entrance.accept());
            } catch (IOException closed) {
                return;
            }
            connection.open(serverPort);
        }
    }

    private final class Connection {
        private final Socket client;
        private final Socket server = new Socket();
        private volatile boolean silent;

        Connection(Socket client) {
            this.client = client;
        }

        void open(int serverPort) {
            try {
                server.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), serverPort));
                server.setTcpNoDelay(true);
                client.setTcpNoDelay(true);
            } catch (IOException serverIsDown) {
                close();
                return;
            }
            connections.add(this);
            inBackground(() -> carry(client, server));
            inBackground(() -> carry(server, client));
        }

        private void carry(Socket from, Socket to) {
            byte[] buffer = new byte[16_384];
            try {
                for (int count = 0; count >= 0; ) {
                    count = from.getInputStream().read(buffer);
                    hinder(from == client, count);
                    if (count > 0 && !silent) {
                        to.getOutputStream().write(buffer, 0, count);
                    }
                }
            } catch (IOException | InterruptedException ended) {
                // A broken connection ends in the same way as a closed one.
            }
            if (silent) {
                closeQuietly(from);
            } else {
                close();
            }
        }

        private void hinder(boolean isRequest, int bytes) throws InterruptedException {
            long delayMs = latencyMs;
            if (delayMs > 0 || isHeld(isRequest)) {
                hindered.incrementAndGet();
            }
            if (delayMs > 0) {
                Thread.sleep(delayMs + bytes / SLOW_BYTES_PER_MS);
            }
            while (isHeld(isRequest)) {
                Thread.sleep(10);
            }
        }

        private boolean isHeld(boolean isRequest) {
            return isRequest ? holdsRequests : holdsReplies;
        }

        void close() {
            connections.remove(this);
            closeQuietly(client);
            closeQuietly(server);
        }
    }

    private static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "link");
        thread.setDaemon(true);
        thread.start();
    }

    private static void closeQuietly(Closeable socket) {
        try {
            socket.close();
        } catch (IOException broken) {
            // It carries nothing more either way.
        }
    }

    @Override
    public void close() {
        closeQuietly(entrance);
        reset();
        timer.shutdownNow();
    }
}
