package io.epiloop.runs;

import io.epiloop.protocol.Topic;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.support.Refusal;
import io.epiloop.support.TopicSetup;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Tells an external controller where to listen. */
@Path("/api/v1/controllers")
@Produces(MediaType.APPLICATION_JSON)
public final class ControllerResource {
    record Line(String kafka, String topic, String decisionsTopic) {}

    private final TopicSetup topics;
    private final String kafka;

    ControllerResource(TopicSetup topics, @ConfigProperty(name = "epiloop.public-kafka") String kafka) {
        this.topics = topics;
        this.kafka = kafka;
    }

    /** Creates its topic if that is missing. */
    @PUT
    @Path("{name}")
    public Line open(@PathParam("name") String name) {
        if (!PolicySpec.External.isName(name)) {
            throw new Refusal(Response.Status.BAD_REQUEST, "a controller's name is at most 64 letters, digits and '-'");
        }
        return new Line(kafka, topics.ofController(name), Topic.DECISIONS.topicName());
    }
}
