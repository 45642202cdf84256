package io.epiloop.runs;

import io.epiloop.protocol.Topic;
import io.epiloop.runs.internal.binding.ControllerBinder;
import io.epiloop.runs.internal.binding.ControllerId;
import io.epiloop.runs.internal.config.ScenarioServiceConfig;
import io.epiloop.runs.internal.scheduling.Dispatcher;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.support.Refusal;
import io.epiloop.support.TopicSetup;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import org.jspecify.annotations.Nullable;

/** The routes by which an external controller announces itself, and learns where to listen. */
@Path("/api/v1/controllers")
@Produces(MediaType.APPLICATION_JSON)
public final class ControllerResource {
    /**
     * The Kafka brokers, the topic on which the controller's requests arrive, and the topic for its replies.
     *
     * @param fingerprint that which the controller's requests will carry; a server of release 0.1.0 leaves it out
     */
    record Line(String kafka, String topic, String decisionsTopic, String fingerprint) {}

    private final TopicSetup topics;
    private final ControllerBinder binder;
    private final Dispatcher dispatcher;
    private final String kafka;

    ControllerResource(
            TopicSetup topics, ControllerBinder binder, Dispatcher dispatcher, ScenarioServiceConfig config) {
        this.topics = topics;
        this.binder = binder;
        this.dispatcher = dispatcher;
        this.kafka = config.publicKafka();
    }

    /** For a controller that gives no fingerprint. */
    public Line open(String name) {
        return open(name, null, null);
    }

    /** Creates the controller's topic if it does not exist yet, and binds the runs that wait for such a controller. */
    @PUT
    @Path("{name}")
    public Line open(
            @PathParam("name") String name,
            @QueryParam("fingerprint") @Nullable String fingerprint,
            @QueryParam("owner") @Nullable String owner) {
        ControllerId id = ControllerId.parse(fingerprint, owner);
        String topic = topics.ofController(checked(name));
        binder.announce(name, id).forEach(dispatcher::wake);
        return new Line(kafka, topic, Topic.DECISIONS.topicName(), id.fingerprint());
    }

    /** Says that the controller has stopped, so that no new run is bound to it. */
    @DELETE
    @Path("{name}")
    public void withdraw(
            @PathParam("name") String name,
            @QueryParam("fingerprint") @Nullable String fingerprint,
            @QueryParam("owner") @Nullable String owner) {
        binder.withdraw(checked(name), ControllerId.parse(fingerprint, owner));
    }

    private static String checked(String name) {
        if (!PolicySpec.External.isName(name)) {
            throw new Refusal(Response.Status.BAD_REQUEST, "a controller's name is at most 64 letters, digits and '-'");
        }
        return name;
    }
}
