package io.epiloop.cli.internal.pipe;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** The Python process at the other end of the pipes. This process ends as soon as that one has gone, even in mid-run. */
final class Caller {
    static final ObjectMapper JSON = new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);

    private static final int BUFFER_BYTES = 1 << 16;

    private final DataOutputStream out;
    private final BlockingQueue<Message> inbox = new LinkedBlockingQueue<>();
    private final Map<String, CompletableFuture<Decisions>> unanswered = new ConcurrentHashMap<>();
    private final AtomicLong requests = new AtomicLong();

    private Caller(OutputStream out) {
        this.out = new DataOutputStream(new BufferedOutputStream(out, BUFFER_BYTES));
    }

    static Caller at(InputStream in, OutputStream out) {
        Caller caller = new Caller(out);
        Thread listener = new Thread(
                () -> caller.listen(new DataInputStream(new BufferedInputStream(in, BUFFER_BYTES))), "epiloop-pipe");
        listener.setDaemon(true);
        listener.start();
        return caller;
    }

    private void listen(DataInputStream in) {
        try {
            while (true) {
                Message message = Message.read(in);
                if (message.kind().equals("decisions")) {
                    Decisions reply = Decisions.parseFrom(message.body());
                    Objects.requireNonNull(unanswered.remove(reply.getRequestId()))
                            .complete(reply);
                } else {
                    inbox.add(message);
                }
            }
        } catch (IOException hasGone) {
            System.exit(0);
        } catch (RuntimeException | Error e) {
            // With no listener, both processes would wait for ever.
            e.printStackTrace();
            System.exit(1);
        }
    }

    Message next() {
        try {
            return inbox.take();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
    }

    Optional<Message> next(Duration patience) throws InterruptedException {
        return Optional.ofNullable(inbox.poll(patience.toMillis(), TimeUnit.MILLISECONDS));
    }

    synchronized void send(String kind, byte[] body) {
        try {
            new Message(kind, body).write(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void sendJson(String kind, Object value) {
        try {
            send(kind, JSON.writeValueAsBytes(value));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits for the answer of a Python function. Several threads may ask at once. */
    Decisions decide(CaseCounts request) {
        String id = Long.toString(requests.incrementAndGet());
        CompletableFuture<Decisions> reply = new CompletableFuture<>();
        unanswered.put(id, reply);
        send("case_counts", request.toBuilder().setRequestId(id).build().toByteArray());
        return reply.join();
    }
}
