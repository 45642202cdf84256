package io.epiloop.analysis.internal.export;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The hubverse's rules for a model-output file, checked straight from tasks.json and with none of the code that writes the file. */
final class HubRules {
    private HubRules() {}

    static void assertValid(String csv, JsonNode round) {
        List<String> header = List.of(csv.lines().findFirst().orElseThrow().split(",", -1));
        List<Map<String, String>> rows =
                csv.lines().skip(1).map(line -> row(header, line)).toList();
        Set<String> expected = new HashSet<>(Set.of("output_type", "output_type_id", "value"));
        round.get("model_tasks")
                .forEach(task -> task.get("task_ids").fieldNames().forEachRemaining(expected::add));
        assertThat(header).containsExactlyInAnyOrderElementsOf(expected);
        assertThat(rows.stream().map(row -> without(row, "value"))).isNotEmpty().doesNotHaveDuplicates();

        Set<Map<String, String>> claimed = new HashSet<>();
        for (JsonNode task : round.get("model_tasks")) {
            List<Map<String, String>> own =
                    rows.stream().filter(row -> belongs(row, task)).toList();
            claimed.addAll(own);
            Map<Map<String, String>, List<Map<String, String>>> byTask = own.stream()
                    .collect(Collectors.groupingBy(row -> without(row, "output_type", "output_type_id", "value")));
            // The target_end_date follows from the horizon, so it varies with it.
            assertRequiredValues(
                    byTask.keySet().stream()
                            .map(cells -> without(cells, "target_end_date"))
                            .collect(Collectors.toSet()),
                    task);
            byTask.values()
                    .forEach(group -> task.get("output_type")
                            .forEachEntry((type, rules) -> assertOutputs(
                                    group.stream()
                                            .filter(row -> type.equals(row.get("output_type")))
                                            .toList(),
                                    type,
                                    rules)));
        }
        assertThat(rows).as("rows that fit a model task").allMatch(claimed::contains);
    }

    private static boolean belongs(Map<String, String> row, JsonNode task) {
        return task.get("output_type").has(row.get("output_type"))
                && without(row, "output_type", "output_type_id", "value").entrySet().stream()
                        .allMatch(cell -> {
                            List<String> allowed = allowed(task.get("task_ids").path(cell.getKey()));
                            return allowed.isEmpty() ? cell.getValue().equals("NA") : allowed.contains(cell.getValue());
                        });
    }

    /** Putting any required value in place of another must give a task that is there too. */
    private static void assertRequiredValues(Set<Map<String, String>> present, JsonNode task) {
        if (!task.at("/task_ids/target/required").isEmpty()) {
            assertThat(present).as("a model task with required targets").isNotEmpty();
        }
        for (Map<String, String> cells : present) {
            task.get("task_ids")
                    .forEachEntry((column, values) -> values.path("required").forEach(value -> {
                        Map<String, String> other = new HashMap<>(cells);
                        other.put(column, value.asText());
                        assertThat(present.contains(other))
                                .as("%s is present", other)
                                .isTrue();
                    }));
        }
    }

    private static void assertOutputs(List<Map<String, String>> rows, String type, JsonNode rules) {
        JsonNode sampling = rules.path("output_type_id_params");
        JsonNode required = rules.at("/output_type_id/required");
        if (rows.isEmpty()) {
            assertThat(rules.path("is_required")
                            .asBoolean(!required.isEmpty()
                                    || sampling.path("is_required").asBoolean()))
                    .as("%s is required", type)
                    .isFalse();
            return;
        }
        Map<String, Double> values = new HashMap<>();
        rows.forEach(row -> values.put(row.get("output_type_id"), Double.valueOf(row.get("value"))));
        assertThat(values.values())
                .allMatch(value -> value >= rules.at("/value/minimum").asDouble(Double.NEGATIVE_INFINITY))
                .allMatch(value -> value <= rules.at("/value/maximum").asDouble(Double.POSITIVE_INFINITY))
                .allMatch(value ->
                        value % 1 == 0 || !rules.at("/value/type").asText().equals("integer"));
        switch (type) {
            case "quantile" -> {
                TreeMap<Double, Double> byLevel = new TreeMap<>();
                values.forEach((level, value) -> byLevel.put(Double.valueOf(level), value));
                assertThat(byLevel.keySet())
                        .containsAll(
                                required.valueStream().map(JsonNode::asDouble).toList())
                        .isSubsetOf(allowed(rules.get("output_type_id")).stream()
                                .map(Double::valueOf)
                                .toList());
                assertThat(List.copyOf(byLevel.values())).isSorted();
            }
            case "sample" ->
                assertThat(values.keySet())
                        .hasSizeBetween(
                                sampling.get("min_samples_per_task").asInt(),
                                sampling.get("max_samples_per_task").asInt())
                        .allMatch(id -> id.matches("\\d+"));
            default -> assertThat(values).containsOnlyKeys("NA");
        }
    }

    private static List<String> allowed(JsonNode values) {
        return Stream.concat(
                        values.path("required").valueStream(),
                        values.path("optional").valueStream())
                .map(JsonNode::asText)
                .toList();
    }

    private static Map<String, String> row(List<String> header, String line) {
        String[] cells = line.split(",", -1);
        assertThat(cells).hasSameSizeAs(header);
        return IntStream.range(0, cells.length).boxed().collect(Collectors.toMap(header::get, i -> cells[i]));
    }

    private static Map<String, String> without(Map<String, String> row, String... columns) {
        Map<String, String> rest = new HashMap<>(row);
        List.of(columns).forEach(rest::remove);
        return rest;
    }
}
