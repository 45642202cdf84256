"""The dashboard of one variant of one run."""

from grafana_foundation_sdk.builders import gauge
from grafana_foundation_sdk.builders.dashboard import TimePicker
from grafana_foundation_sdk.models.dashboard import Dashboard

from generator.layout import blue, titled, with_panels
from generator.reports import (
    OF_RUN,
    OF_VARIANT,
    RESULTS,
    SUMMARY_COLUMNS,
    VARIANT_NAMES,
    SqlQuery,
    names_in,
    run_variable,
    variable,
)
from generator.result_panels import bands, by_day, sql_table


def progress() -> gauge.Panel:
    return (
        gauge.Panel()
        .title("Progress")
        .datasource(RESULTS)
        .with_target(SqlQuery(f"select replicates_done::float8 / replicates as done from reports.runs where {OF_RUN}"))
        .unit("percentunit")
        .min(0)
        .max(1)
        .color_scheme(blue())
    )


def run_dashboard() -> Dashboard:
    status = "state, replicates_done, replicates, events, simulation_seconds, error"
    outcomes = f"select name, {SUMMARY_COLUMNS} from reports.outcome_summary where {OF_VARIANT} order by name"
    lever_in_use = by_day("Replicates with $lever above 0", "share_positive as share", "lever")
    return with_panels(
        titled("Run", "One variant of one run, while it goes on and afterwards.")
        .timepicker(TimePicker().hidden(True))
        .with_variable(run_variable())
        .with_variable(variable("variant", "Variant", VARIANT_NAMES))
        .with_variable(variable("series", "Series", names_in("series_names")).multi(True).include_all(True))
        .with_variable(variable("lever", "Lever", names_in("lever_names"))),
        [
            progress().span(6).height(7),
            sql_table("Run", f"select {status} from reports.runs where {OF_RUN}").span(18).height(7),
            sql_table("Outcomes", outcomes).span(12).height(9),
            lever_in_use.unit("percentunit").axis_label("share of replicates").span(12),
            bands("$series: median, 50% and 95% bands").repeat("series").max_per_row(2).span(12),
        ],
    )
