package io.epiloop.analysis.internal.chart;

import java.util.Arrays;
import java.util.List;

/**
 * How much of each stratum's results a page holds.
 *
 * <p>Where there are more stored days than cells, a cell is the mean of neighbouring days. Taking every seventh day instead
 * would miss a short lockdown, and turn a weekly pattern into a bias.
 *
 * @param digits significant digits
 * @param mostCells along the time axis
 * @param statistics the columns of {@link io.epiloop.analysis.Bands} that are kept beside the mean
 */
record Detail(int digits, int mostCells, List<String> statistics, boolean hasReplicates) {
    private static final List<String> BOTH_BANDS = List.of("q50", "q025", "q975", "q25", "q75");
    private static final List<String> OUTER_BAND = BOTH_BANDS.subList(0, 3);

    /** From the most to the least. The cells suit a year by day, by 2 and 4 days, by week, by fortnight and by 4 weeks. */
    static final List<Detail> LEVELS = List.of(
            new Detail(6, 2000, BOTH_BANDS, true),
            new Detail(3, 2000, BOTH_BANDS, true),
            new Detail(3, 2000, BOTH_BANDS, false),
            new Detail(3, 370, BOTH_BANDS, false),
            new Detail(3, 185, BOTH_BANDS, false),
            new Detail(3, 93, BOTH_BANDS, false),
            new Detail(3, 53, BOTH_BANDS, false),
            new Detail(3, 53, OUTER_BAND, false),
            new Detail(3, 27, OUTER_BAND, false),
            new Detail(3, 53, List.of(), false),
            new Detail(3, 27, List.of(), false));

    int rowsPerCell(int rows) {
        return (rows - 1) / mostCells + 1;
    }

    /** The mean of each run of {@code rowsPerCell} values. The last run may be shorter. */
    static double[] cells(double[] values, int rowsPerCell) {
        if (rowsPerCell == 1) {
            return values;
        }
        double[] cells = new double[(values.length - 1) / rowsPerCell + 1];
        Arrays.setAll(cells, cell -> {
            int first = cell * rowsPerCell;
            int end = Math.min(values.length, first + rowsPerCell);
            double sum = 0;
            for (int row = first; row < end; row++) {
                sum += values[row];
            }
            return sum / (end - first);
        });
        return cells;
    }

    /** Tells the reader what was left out. Empty if the page has as much as any other chart. */
    String note(int rows) {
        int rowsPerCell = rowsPerCell(rows);
        if (equals(LEVELS.get(0)) && rowsPerCell == 1) {
            return "";
        }
        String missing = statistics.isEmpty()
                ? ", and the charts show means without bands"
                : statistics.size() < BOTH_BANDS.size()
                        ? ", and the charts have neither single replicates nor the 50% band"
                        : hasReplicates ? "" : ", and the charts have no single replicates";
        return "To keep this page small, values by stratum are "
                + (rowsPerCell > 1 ? "averages of " + rowsPerCell + " reported days in a row, " : "")
                + "rounded to " + digits + " digits" + missing + ". series.csv has every day and digit.";
    }
}
