package io.epiloop.reproduce;

import io.epiloop.analysis.Chart;
import io.epiloop.analysis.Page;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a reproduction found, told both to a reader as it goes and to a page. */
public final class Findings {
    /** Takes the findings that are text. */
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

    /** The reasons that its verdicts refer to follow it. */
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

    /** The text of a verdict. The reason, if there is one, says why the row is known not to hold. */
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
