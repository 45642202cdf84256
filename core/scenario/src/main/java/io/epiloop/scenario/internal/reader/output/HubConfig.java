package io.epiloop.scenario.internal.reader.output;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Problem;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.reader.FileKeys;
import io.epiloop.table.internal.TextDecoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A hub's tasks.json, in versions 2 to 6 of the hubverse's schema. */
record HubConfig(List<Round> rounds) {
    /** What a column, or the id of an output type, may hold. Where both lists are empty, it holds NA. */
    record Values(List<String> required, List<String> optional) {
        static final Values NONE = new Values(List.of(), List.of());

        static Values of(JsonNode node) {
            return new Values(texts(node.path("required")), texts(node.path("optional")));
        }

        private static List<String> texts(JsonNode list) {
            return list.valueStream()
                    .filter(item -> !item.isNull())
                    .map(JsonNode::asText)
                    .toList();
        }

        List<String> all() {
            return Stream.concat(required.stream(), optional.stream())
                    .distinct()
                    .toList();
        }
    }

    /** One of mean, median, quantile, sample, cdf and pmf. */
    record OutputType(JsonNode node) {
        Values ids() {
            return Values.of(node.path("output_type_id"));
        }

        /** Up to version 3, a type is required by requiring one of its ids. */
        boolean isRequired() {
            return node.has("is_required")
                    ? node.get("is_required").asBoolean()
                    : sampling().path("is_required").asBoolean()
                            || !node.path("output_type_id").path("required").isEmpty();
        }

        int fewestSamples() {
            return sampling().path("min_samples_per_task").asInt(1);
        }

        int mostSamples() {
            return sampling().path("max_samples_per_task").asInt(Integer.MAX_VALUE);
        }

        private JsonNode sampling() {
            return node.path("output_type_id_params");
        }

        Optional<Double> bound(String key) {
            return Optional.of(node.path("value").path(key))
                    .filter(JsonNode::isNumber)
                    .map(JsonNode::asDouble);
        }

        boolean isWhole() {
            return node.path("value").path("type").asText().equals("integer");
        }
    }

    /** A target, with the texts that stand for it in the task columns. */
    record Target(String id, Map<String, String> keys, boolean isWeekly) {
        static Target of(JsonNode node) {
            Map<String, String> keys = new LinkedHashMap<>();
            node.path("target_keys")
                    .forEachEntry((column, text) -> keys.put(column, (text.isArray() ? text.path(0) : text).asText()));
            return new Target(
                    node.path("target_id").asText(),
                    keys,
                    node.path("is_step_ahead").asBoolean()
                            && node.path("time_unit").asText().equals("week"));
        }

        /** As a scenario names it: by its text in the target's column, or by its id if there is not one such column. */
        String name() {
            return keys.size() == 1 ? keys.values().iterator().next() : id;
        }
    }

    /** Some targets that share their columns' values and their output types. */
    record ModelTask(Map<String, Values> columns, Map<String, OutputType> outputTypes, List<Target> targets) {
        static ModelTask of(JsonNode node) {
            Map<String, Values> columns = new LinkedHashMap<>();
            node.path("task_ids").forEachEntry((name, values) -> columns.put(name, Values.of(values)));
            Map<String, OutputType> types = new LinkedHashMap<>();
            node.path("output_type").forEachEntry((name, type) -> types.put(name, new OutputType(type)));
            return new ModelTask(
                    columns,
                    types,
                    node.path("target_metadata").valueStream().map(Target::of).toList());
        }

        Values values(String column) {
            return columns.getOrDefault(column, Values.NONE);
        }

        boolean requires(Target target) {
            return outputTypes.values().stream().anyMatch(OutputType::isRequired)
                    && target.keys().entrySet().stream()
                            .allMatch(key -> values(key.getKey()).required().contains(key.getValue()));
        }
    }

    /**
     * A round has one id, unless {@code idIsColumn}: then {@code id} names a column, and each value of that column is
     * an id.
     */
    record Round(String id, boolean idIsColumn, List<ModelTask> tasks) {
        static Round of(JsonNode node) {
            return new Round(
                    node.path("round_id").asText(),
                    node.path("round_id_from_variable").asBoolean(),
                    node.path("model_tasks").valueStream().map(ModelTask::of).toList());
        }

        List<String> ids() {
            return idIsColumn ? values(id) : List.of(id);
        }

        List<String> columns() {
            return tasks.stream()
                    .flatMap(task -> task.columns().keySet().stream())
                    .distinct()
                    .toList();
        }

        /** The values that a column may hold in any of its model tasks. */
        List<String> values(String column) {
            return tasks.stream()
                    .flatMap(task -> task.values(column).all().stream())
                    .distinct()
                    .toList();
        }
    }

    /** Reads the file that {@code tasks} names, as a path or as {@code {path: ...}}. Empty if that has a problem. */
    static Optional<HubConfig> open(Field tasks, Datasets datasets) {
        Field path = tasks.node() instanceof Node.Mapping
                ? tasks.allow(HubKeys.TASKS_KEYS).get(FileKeys.PATH)
                : tasks;
        if (datasets == Datasets.UNOPENED) {
            tasks.problem("files are not opened here");
            return Optional.empty();
        }
        List<Problem> problems = new ArrayList<>();
        Field file = Field.root(datasets.pinned(path.node()), problems);
        Optional<HubConfig> config = datasets.read(file, HubConfig.class, HubConfig.class, HubConfig::read);
        problems.forEach(problem -> path.problem(problem.cause()));
        return config;
    }

    private static HubConfig read(byte[] bytes) {
        try {
            List<Round> rounds = new ObjectMapper()
                    .readTree(TextDecoder.decode(bytes))
                    .path("rounds")
                    .valueStream()
                    .map(Round::of)
                    .filter(round -> !round.tasks().isEmpty())
                    .toList();
            if (rounds.isEmpty()) {
                throw new InvalidScenarioException(
                        0, "it has no rounds with model tasks; give the hub's hub-config/tasks.json");
            }
            return new HubConfig(rounds);
        } catch (JsonProcessingException e) {
            throw new InvalidScenarioException(
                    e.getLocation() == null ? 0 : Math.max(0, e.getLocation().getLineNr()),
                    "this is not JSON; give the hub's hub-config/tasks.json as a raw file");
        }
    }
}
