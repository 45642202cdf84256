package io.epiloop.table.internal;

import static io.epiloop.scenario.SavedFiles.rows;
import static io.epiloop.scenario.SavedFiles.workbook;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.scenario.SavedFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkbookTest {
    private static double[] draws(byte[] file, String sheet) {
        return DrawTable.read(DataTable.read(file, sheet, "'sheet'"), "a", null, false)
                .values();
    }

    @Test
    void cellsGiveTheirValuesAndNotWhatIsShown() {
        byte[] file = workbook(
                "S",
                rows("a,b,c,d,e,f~s=\"1\"><v>43905</v>,s=\"2\"><v>43905.75</v>,s=\"3\"><v>43905</v>,"
                        + "><f>1+1</f><v>2</v>,t=\"str\"><f>X</f><v>north</v>,0.14000000000000001"));

        assertThat(DataTable.read(file).rows().get(0).cells())
                .containsExactly("2020-03-15", "2020-03-15T18:00", "43905", "2", "north", "0.14");
    }

    @Test
    void aNumberWithThreeDecimalsLeavesNoDoubt() {
        assertThat(draws(workbook("S", rows("a~1.234~2.5")), null)).containsExactly(1.234, 2.5);
        assertThat(draws(workbook("S", rows("a~1.234~2")), null)).containsExactly(1.234, 2);
    }

    @Test
    void aFailedOrUnsavedFormulaIsAnErrorWithItsRow() {
        assertThatThrownBy(() -> draws(workbook("S", rows("a~1~t=\"e\"><f>1/0</f><v>#DIV/0!</v>~3")), null))
                .hasMessageContaining("line 3: '#DIV/0!' is a spreadsheet's error value");
        assertThatThrownBy(() -> draws(workbook("S", rows("a~1~2~><f>A2</f><v></v>")), null))
                .hasMessageContaining("line 4: a formula here has no saved value");
    }

    @Test
    void aZeroThatAwaitsCalculationIsNoValue() {
        String sheet = rows("a~0~><f>A2+1</f><v>0</v>");

        assertThatThrownBy(() -> draws(SavedFiles.workbookWith("<calcPr fullCalcOnLoad=\"1\"/>", "S", sheet), null))
                .hasMessageContaining("line 3: a formula here has no saved value");
        assertThat(draws(workbook("S", sheet), null)).containsExactly(0, 0);
    }

    @Test
    void aMergedLabelHoldsForEachOfItsRowsButAMergedCountDoesNot() {
        String sheet = rows("x,y,n~a,a,1~,b,~,c,3")
                .replace(
                        "</sheetData>",
                        "</sheetData><mergeCells><mergeCell ref=\"A2:A3\"/><mergeCell ref=\"C2:C3\"/></mergeCells>");

        assertThat(DataTable.read(workbook("S", sheet)).rows())
                .extracting(row -> String.join(",", row.cells()))
                .containsExactly("a,a,1", "a,b,", ",c,3");
    }

    @Test
    void aSheetMustBeNamedIfSeveralHoldTables() {
        byte[] two = workbook("About", rows("Made by us"), "Prior", rows("a~1~2"), "Posterior", rows("a~3~4"));
        byte[] one = workbook("About", rows("Made by us"), "Prior", rows("a~1~2"));

        assertThatThrownBy(() -> draws(two, null)).hasMessage("choose a sheet with 'sheet': Prior, Posterior");
        assertThatThrownBy(() -> draws(two, "Priors")).hasMessageContaining("did you mean 'Prior'?");
        assertThat(draws(two, "posterior")).containsExactly(3, 4);
        assertThat(draws(two, "3")).containsExactly(3, 4);
        assertThat(draws(one, null)).containsExactly(1, 2);
        assertThat(DataTable.read(one).notes()).singleElement().asString().contains("the sheet 'Prior'");
        assertThatThrownBy(() -> draws(SavedFiles.text("a~1"), "Prior")).hasMessageContaining("'sheet' has no effect");
    }

    @Test
    void whatWouldFillTheMemoryIsRefused() {
        String farCorner = rows("a,b" + "~1,2".repeat(2000)).replace("\"B1\"", "\"XFD1\"");

        assertThatThrownBy(() -> DataTable.read(SavedFiles.zip(Map.of("xl/workbook.xml", ""), 257)))
                .hasMessageContaining("EPILOOP_MAX_UNPACKED_MIB");
        assertThatThrownBy(() -> DataTable.read(workbook("S", farCorner)))
                .hasMessageContaining("EPILOOP_MAX_UNPACKED_MIB");
        assertThatThrownBy(() -> DataTable.read(workbook("S", farCorner.replace("XFD", "ZZZZZZ"))))
                .hasMessageContaining("damaged");
        assertThatThrownBy(() -> DataTable.read(SavedFiles.zip(Map.of("a.csv", "a"), 0)))
                .hasMessageContaining("unpack it");
    }

    @Test
    void anExternalEntityIsNotRead(@TempDir Path folder) throws IOException {
        String type = "<!DOCTYPE worksheet [<!ENTITY e SYSTEM \""
                + Files.writeString(folder.resolve("e"), "7").toUri() + "\">]>";

        assertThatThrownBy(() -> draws(workbook("S", type + rows("a~1~><v>&e;</v>")), null))
                .hasMessageContaining("damaged");
    }
}
