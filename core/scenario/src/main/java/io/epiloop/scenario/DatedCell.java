package io.epiloop.scenario;

import java.time.LocalDate;

/** One value of a dated table, which is NaN if it is missing, with the row that holds it. */
record DatedCell(LocalDate date, double value, Table.Row row) {}
