package io.epiloop.table.internal.series;

import io.epiloop.table.internal.DataTable;
import java.time.LocalDate;

/** One value of a dated table, which is NaN if it is missing, with the row that holds it. */
record DatedCell(LocalDate date, double value, DataTable.Row row) {}
