package io.epiloop.runs;

import io.epiloop.protocol.Topic;
import io.epiloop.runs.internal.config.ScenarioServiceConfig;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.support.Refusal;
import io.epiloop.support.TopicSetup;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;

/** Tells an external controller where to listen. */
@Path("/api/v1/controllers")
@Produces(MediaType.APPLICATION_JSON)
public final class ControllerResource {
    /** The Kafka brokers, the topic on which the controller's requests arrive, and the topic for its replies. */
    record Line(String kafka, String topic, String decisionsTopic) {}

    private final TopicSetup topics;
    private final String kafka;

    ControllerResource(TopicSetup topics, ScenarioServiceConfig config) {
        this.topics = topics;
        this.kafka = config.publicKafka();
    }

    /** Creates the controller's topic if it does not exist yet. */
    @PUT
    @Path("{name}")
    public Line open(@PathParam("name") String name) {
        if (!PolicySpec.External.isName(name)) {
            throw new Refusal(Response.Status.BAD_REQUEST, "a controller's name is at most 64 letters, digits and '-'");
        }
        return new Line(kafka, topics.ofController(name), Topic.DECISIONS.topicName());
    }
}
