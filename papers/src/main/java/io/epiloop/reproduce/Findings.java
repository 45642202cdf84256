package io.epiloop.reproduce;

import io.epiloop.analysis.Chart;
import io.epiloop.analysis.Page;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The report of a paper's reproduction. Text and tables go to a {@link Reader} as they are computed, and are also
 * collected with the charts on an HTML page.
 */
public final class Findings {
    /** Receives the text and tables of a report, for example to print them. */
    public interface Reader {
        void text(String text);

        void table(List<String> headings, List<List<String>> rows);
    }

    private final Page page;
    private final Reader reader;
    private final List<String> reasons = new ArrayList<>();
    private int reasonsTold;
    private int unexplained;

    Findings(String title, Reader reader) {
        this.page = new Page(title);
        this.reader = reader;
        reader.text(title);
    }

    public String html() {
        return page.html();
    }

    /** How many rows differ from the paper with no known reason. */
    public int unexplained() {
        return unexplained;
    }

    void heading(String text) {
        page.heading(text);
        reader.text("== " + text);
    }

    void paragraph(String text) {
        page.paragraph(text);
        reader.text(text);
    }

    /** Adds a table, followed by a footnote for each new reason that its verdicts refer to. */
    void table(List<String> headings, List<List<String>> rows) {
        page.table(headings, rows);
        reader.table(headings, rows);
        for (; reasonsTold < reasons.size(); reasonsTold++) {
            paragraph("(" + (reasonsTold + 1) + ") " + reasons.get(reasonsTold));
        }
    }

    void charts(String heading, List<Chart> charts) {
        page.heading(heading).charts(charts);
    }

    /**
     * Returns the verdict on one row. {@code reason} explains a difference from the paper that is already known, and is
     * null if none is.
     */
    String verdict(boolean holds, @Nullable String reason) {
        if (holds) {
            return "matches";
        }
        if (reason == null) {
            unexplained++;
            return "DIFFERS";
        }
        if (!reasons.contains(reason)) {
            reasons.add(reason);
        }
        return "differs (" + (reasons.indexOf(reason) + 1) + ")";
    }
}
