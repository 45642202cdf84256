package io.epiloop.scenario.internal.document;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class YamlTextTest {
    @Test
    void sectionsHaveALineForEachEntryAndShortValuesStandOnOne() {
        assertThat(YamlText.of("""
                        {"version":1,"parameters":{"beta":0.30,"gamma":"1/14"},"model":{"compartments":{"S":99,"I":1}},
                         "policies":[{"type":"on_off","high":0.8}],"variants":{"base":{},"none":{"policies":null}}}""")).isEqualTo("""
                        version: 1
                        parameters:
                          beta: 0.30
                          gamma: 1/14
                        model:
                          compartments: {S: 99, I: 1}
                        policies:
                          - {type: on_off, high: 0.8}
                        variants:
                          base: {}
                          none: {policies: null}
                        """);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                " padded ",
                "null",
                "~",
                "-> X @ min(a, b)",
                "a: b #c",
                "*star",
                "- dash",
                "'\"",
                "{[,]}",
                "two\nlines\t",
                "\u0000\u0085\u2028\uFEFF",
                "größe \uD83E\uDDA0",
                "---",
                "9007199254740993"
            })
    void anyTextReadsBackAsAKeyAndAsAValue(String text) {
        Node scalar = new Node.Scalar(text, 0);
        Node inner = new Node.Sequence(List.of(scalar, Node.Mapping.of(text, scalar)), 0);
        String json = JsonText.of(new Node.Mapping(Map.of(text, scalar, "section", Node.Mapping.of("list", inner)), 0));
        assertThat(JsonText.of(YamlReader.read(YamlText.of(json), new ArrayList<>())))
                .isEqualTo(json);
    }
}
