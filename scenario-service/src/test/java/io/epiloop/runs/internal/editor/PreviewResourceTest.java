package io.epiloop.runs.internal.editor;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.scenario.Datasets;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PreviewResourceTest {
    private static final String HASH = "a".repeat(64);

    private static FilePreview preview(String scenario, String content) {
        byte[] file = content.getBytes(StandardCharsets.UTF_8);
        return Objects.requireNonNull(new PreviewResource(new Datasets((path, hash) -> file))
                .preview(new PreviewResource.Request(scenario, Map.of("f.csv", Datasets.sha256(file))))
                .files()
                .get(0)
                .preview());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "a.csv|fit: {data: {path: a.csv@, time: day}} # path: a.csv.old",
                "a.csv|fit: {data: {path: ./data/a.csv@}}",
                "my $1 (a).csv|fit: {data: {path: &f my $1 (a).csv@}, reuse: {path: *f}}",
                "it's.csv|fit: {data: {path: 'it''s.csv@'}}",
                "é.csv|{\"fit\":{\"data\":{\"path\":\"\\u00E9.csv@\"}}}",
                "tasks.json|outputs: {hub: {tasks: tasks.json@}}",
                "a.csv|model: {tables: {x: {path: north/a.csv}, y: {path: south/a.csv}}}",
                "north/a.csv|model: {tables: {x: {path: north/a.csv@}, y: {path: south/a.csv}}}",
                "3|parameters: {path: 3}"
            })
    void anUploadsHashIsWrittenAfterItsPathAndNowhereElse(String upload, String marked) {
        assertThat(new Draft(marked.replace("@", ""), Map.of(upload, HASH)).pinnedText())
                .isEqualTo(marked.replace("@", "#sha256=" + HASH + "&stream="));
    }

    @Test
    void filesAreListedWhetherMissingPinnedOrUnused() {
        Draft draft = new Draft(
                "strata:\r\n  region:\r\n    path: a.csv  # people\r\nfit:\r\n  data: {path: b.csv}\r\n  reuse: {path: c#sha256="
                        + HASH + "}",
                Map.of("a.csv", HASH, "spare.csv", HASH));
        assertThat(draft.files())
                .extracting(use -> use.path() + " " + use.key() + " " + use.line() + " " + (use.sha256() != null))
                .containsExactly(
                        "a.csv strata.region 3 true",
                        "b.csv fit.data 5 false",
                        "c fit.reuse 6 true",
                        "spare.csv  0 true");
        assertThat(draft.pinnedText().lines())
                .element(2)
                .isEqualTo("    path: a.csv#sha256=" + HASH + "&stream=  # people");
    }

    @Test
    void aTableIsShownAsItWasUnderstood() {
        FilePreview table = preview(
                "", "\ufeffWeekly report\r\n\r\nday;cases\r\n30.01.2020;1.234,5\r\n31.01.2020;\r\n01.02.2020;7\r\n");
        assertThat(table.summary()).isEqualTo("3 rows and 2 columns");
        assertThat(table.columns())
                .containsExactly(
                        new FilePreview.Column("day", "dates from 2020-01-30 to 2020-02-01"),
                        new FilePreview.Column("cases", "numbers from 7 to 1234.5; none in 1 row"));
        assertThat(table.rows().get(0)).containsExactly("2020-01-30", "1234.5");
        assertThat(table.notes()).singleElement().asString().contains("Weekly report");
    }

    @Test
    void anAmbiguousDateIsNotGuessedAndTheScenariosKeySettlesIt() {
        String file = "day,cases\n01/02/2020,1\n01/03/2020,2\n";
        FilePreview open = preview("fit: {data: {path: f.csv}}", file);
        assertThat(open.rows().get(0)).startsWith("01/02/2020");
        assertThat(open.notes()).singleElement().asString().contains("date_order");
        assertThat(preview("fit: {data: {path: f.csv, date_order: mdy}}", file)
                        .rows()
                        .get(0))
                .startsWith("2020-01-02");
    }

    @Test
    void graphsListsOfNamesAndOtherFilesHavePreviewsToo() {
        assertThat(preview("model: {graph: {type: file, path: f.csv}}", "1 2\n2 3\n3 2\n")
                        .summary())
                .isEqualTo("A graph of 3 people and 2 edges");
        assertThat(preview("strata: {region: {path: f.csv}}", "region\nnorth\nsouth\n")
                        .rows())
                .containsExactly(List.of("north"), List.of("south"));
        assertThat(preview("", "PNG\0\0\u0001\0\0 picture").problem()).contains("save it as CSV");
    }
}
