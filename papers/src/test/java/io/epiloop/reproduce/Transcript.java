package io.epiloop.reproduce;

import java.util.ArrayList;
import java.util.List;

/** Keeps the tables of a reproduction. */
final class Transcript implements Findings.Reader {
    final List<List<String>> rows = new ArrayList<>();
    final StringBuilder text = new StringBuilder();

    @Override
    public void text(String more) {
        text.append(more).append('\n');
    }

    @Override
    public void table(List<String> headings, List<List<String>> more) {
        rows.addAll(more);
    }

    List<String> verdicts() {
        return rows.stream().map(row -> row.get(row.size() - 1)).toList();
    }
}
