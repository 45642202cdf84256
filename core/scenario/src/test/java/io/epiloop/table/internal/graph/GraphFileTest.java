package io.epiloop.table.internal.graph;

import static io.epiloop.scenario.SavedFiles.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.scenario.EdgeList;
import io.epiloop.scenario.Numbers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GraphFileTest {
    private static EdgeList read(String file) {
        return GraphFile.read(text(file), new EdgeListReader.Layout(false, null, null));
    }

    /** The number of people, and each edge with a weight other than 1 after a colon. */
    private static String shape(EdgeList graph) {
        return IntStream.range(0, graph.from().length)
                .mapToObj(i -> Math.min(graph.from()[i], graph.to()[i]) + "-" + Math.max(graph.from()[i], graph.to()[i])
                        + (graph.weights()[i] == 1 ? "" : ":" + Numbers.text(graph.weights()[i])))
                .sorted()
                .collect(Collectors.joining(" ", graph.people() + " with ", ""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "",".tail",".head"~"1",11,12~"2",11,13~"3",12,13~"4",13,14~"5",11,14 | 4 with 0-1 0-2 0-3 1-2 2-3 | numbers the rows
            id,a,b~1,11,12~2,11,13~3,12,13~4,13,14~5,11,14                | 4 with 0-1 0-2 0-3 1-2 2-3 | numbers the rows
            1,11,12~2,11,13~3,12,13~4,13,14~5,11,14                       | 4 with 0-1 0-2 0-3 1-2 2-3 | numbers the rows
            "a" "b"~"1" 7 8~"2" 8 9                                       | 3 with 0-1 1-2 | numbers the rows
            ,a,b,minutes~0,7,8,5~1,8,9,2                                  | 3 with 0-1:5 1-2:2 | numbers the rows
            id,infector,days~1,0,2~2,0,2~3,1,5~4,1,2                      | 5 with 0-1:2 0-2:2 1-3:5 1-4:2 |
            1 2 2~2 3 3~3 4 4~4 5 5                                       | 5 with 0-1:2 1-2:3 2-3:4 3-4:5 |
            source,target,layer~7,8,home~8,9,work                         | 3 with 0-1 1-2 | columns left out: layer
            a,b,layer~7,8,home~8,9,work                                   | 3 with 0-1 1-2 | columns left out: layer
            a,b,weight,layer~7,8,2,home~8,9,1,work                        | 3 with 0-1:2 1-2 | columns left out: layer
            Our school in 2020~~from,to~Al,Bo~Bo,Cy~Source: a survey      | 3 with 0-1 1-2 | titles: line 1
            Our school, by day~7;8~8;9~9;7                                | 3 with 0-1 0-2 1-2 | titles: line 1
            Contacts at our school~7 8~8 9~Source: a small survey         | 3 with 0-1 1-2 | notes: line 4
            ,from,,to,~,7,,8,~,8,,9,                                      | 3 with 0-1 1-2 |
            a,b,weight~Al,Bo,2~Bo,Cy,3~I alt,,5                           | 3 with 0-1:2 1-2:3 | line 4 (I alt)
            a,b,weight~7,8,2~8,9,3~,,5                                    | 3 with 0-1:2 1-2:3 | line 4 (5)
            a,b~7,8~8,9~Razem,2                                           | 3 with 0-1 1-2 | line 4 (Razem)
            a,b,weight~Al,Bo,2~Bo,Cy,3~Di,Ed,5                            | 5 with 0-1:2 1-2:3 3-4:5 |
            a;b;weight~-;-;[h]~7;8;1.250~8;9;0,5                          | 3 with 0-1:1250 1-2:0.5 |
            a,b,layer~7,8,0~8,9,2                                         | 3 with 0-1 1-2 | columns left out: layer
            a,b,edge_type~7,8,0~8,9,2                                     | 3 with 0-1 1-2 | columns left out: edge_type
            a,b,hours~7,8,1~8,9,2                                         | 3 with 0-1 1-2:2 | the weights are the column 'hours'
            from,to~Al,Bo~Bo,Cy~Razem,2                                   | 3 with 0-1 1-2 | line 4 (Razem)
            7,8.0~8,9.0                                                   | 3 with 0-1 1-2 |
            %%MatrixMarket matrix coordinate pattern symmetric~4 4 3~2 1~3 2~4 3 | 4 with 0-1 1-2 2-3 |
            %%MatrixMarket matrix coordinate real general~5 5 3~2 1 .5~1 2 2~3 4 1 | 5 with 0-1:2 2-3 | both ways
            %%MatrixMarket matrix array real symmetric~3 3~0~2~0~0~3~0    | 3 with 0-1:2 1-2:3 |
            """)
    void onlyPeopleAndEdgesAreRead(String file, String shape, String note) {
        assertThat(shape(read(file))).isEqualTo(shape);
        assertThat(String.join("\n", read(file).notes())).contains(note == null ? "" : note);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0 1 1~1 0 0~1 0 0                                  | false
            0 1 1 0~1 0 0 1~1 0 0 1~0 1 1 0                    | true
            a,b,c,d~0,2,0,0~0,0,3,0~0,0,0,1~4,0,0,0            | true
            a,0,1,1~b,1,0,0~c,1,0,0                            | true
            """)
    void anAdjacencyMatrixIsRefusedUnderEitherFormat(String file, boolean isTimed) {
        assertThatThrownBy(() -> GraphFile.read(text(file), new EdgeListReader.Layout(isTimed, null, null)))
                .hasMessageContaining("adjacency matrix");
    }

    @Test
    void graphMlHasLonePeopleWeightsAndNotesOnTheRest() {
        EdgeList graph = read("""
                <?xml version="1.0" encoding="UTF-8"?>
                <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
                <key id="d0" for="node" attr.name="age"/><key id="d1" for="edge" attr.name="layer"/>
                <key id="d2" for="edge" attr.name="weight"><default>3</default></key>
                <key id="d3" for="edge" attr.name="weight"/>
                <graph edgedefault="directed">
                <node id="c"><data key="d0">7</data></node><node id="a"/><node id="b"/><node id="d"/>
                <edge source="a" target="b"><data key="d1">home</data><data key="d3">0.5</data></edge>
                <edge source="c" target="b"/>
                </graph></graphml>""");

        assertThat(shape(graph)).isEqualTo("4 with 0-1:0.5 1-2:3");
        assertThat(graph.notes()).contains(EdgeCollector.UNDIRECTED, "attributes left out: edge layer, node age");
        assertThat(read("<graphml><graph><node id='a'/><node id='b'/><node id='c'/><edge source='a' target='b'/>"
                                + "<edge source='b' target='c'/></graph></graphml>")
                        .notes())
                .containsExactly("3 people and 2 edges");
    }

    @Test
    void gexfLikewise() {
        EdgeList graph = read("""
                <gexf xmlns="http://gexf.net/1.3"><graph defaultedgetype="undirected">
                <attributes class="edge"><attribute id="0" title="layer"/></attributes>
                <attributes class="node"><attribute id="0" title="weight"/></attributes>
                <nodes><node id="a"><attvalues><attvalue for="0" value="70"/></attvalues></node>
                <node id="b"/><node id="c"/><node id="d"/></nodes>
                <edges><edge source="a" target="b" weight="0.5"><attvalues><attvalue for="0" value="home"/></attvalues></edge>
                <edge source="b" target="c"/></edges></graph></gexf>""");

        assertThat(shape(graph)).isEqualTo("4 with 0-1:0.5 1-2");
        assertThat(graph.notes())
                .containsExactly(
                        "4 people and 2 edges, weighted",
                        "1 edge(s) have no weight, and count as 1",
                        "attributes left out: edge layer, node weight");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            a,b~Al,Bo~#N/A,Cy~Bo,Cy                                    | line 3: '#N/A'
            ,a,b,c~a,0,1,0~b,1,0,1~c,0,1,0                             | an adjacency matrix
            7 8~8 #WERT!~8 9                                           | line 2: '#WERT!'
            7 8~#NV 9~8 9                                              | line 2: '#NV'
            a,b,weight~7,8,2~8,9,3~9,,4                                | line 4: expected 3 cells
            a,b~Al,Bo~Bo,Cy~Cy                                         | line 4: expected 2 cells
            %%MatrixMarket matrix coordinate pattern general~2 3 1~1 2 | square
            %%MatrixMarket matrix coordinate pattern general~2000000000 2000000000 1~1 2 | EPILOOP_MAX_POPULATION
            <graphml><graph>~<hyperedge/></graph></graphml>            | line 2: a hyperedge
            <graphml><graph/>~<graph/></graphml>                       | line 2: a second graph
            <gexf><graph>~<edge source='a' target='b' weight='-1'/>    | line 2: the weight '-1'
            <gexf><graph>~<edge source='a' target='b'/>                | this is not XML
            <?xml version='1.0'?><html/>                               | neither GraphML nor GEXF
            """)
    void aFaultIsNamed(String file, String message) {
        assertThatThrownBy(() -> read(file)).hasMessageContaining(message);
    }

    @Test
    void noEntityIsExpanded(@TempDir Path folder) throws IOException {
        Path other = Files.writeString(folder.resolve("e"), "<edge source='a' target='b'/>");

        for (String entity : new String[] {"SYSTEM '" + other.toUri() + "'", "\"<edge source='a' target='b'/>\""}) {
            assertThatThrownBy(() -> read(
                            "<!DOCTYPE graphml [<!ENTITY e " + entity + ">]><graphml><graph>&e;</graph></graphml>"))
                    .hasMessageContaining("this is not XML");
        }
    }
}
