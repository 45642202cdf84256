"""The dashboard that sets a run's variants side by side."""

from grafana_foundation_sdk.builders import xychart
from grafana_foundation_sdk.builders.dashboard import TimePicker
from grafana_foundation_sdk.models.common import TooltipDisplayMode
from grafana_foundation_sdk.models.dashboard import Dashboard, DataTransformerConfig
from grafana_foundation_sdk.models.xychart import SeriesMapping, XYShowMode

from generator.layout import legend, titled, tooltip, with_panels
from generator.reports import (
    OF_VARIANTS,
    RESULTS,
    SUMMARY_COLUMNS,
    VARIANT_NAMES,
    SqlQuery,
    names_in,
    run_variable,
    variable,
)
from generator.result_panels import bands, sql_table


def cost_map() -> xychart.Panel:
    """One dot for each variant. Automatic mapping draws each frame's second number against its first."""
    means = (
        "select variant, avg(value) filter (where name = ${across:sqlstring}) as across,"
        " avg(value) filter (where name = ${up:sqlstring}) as up"
        f" from reports.outcomes where {OF_VARIANTS} group by variant"
    )
    frame_per_variant = DataTransformerConfig(
        id_val="partitionByValues", options={"fields": ["variant"], "naming": {"asLabels": False}}
    )
    return (
        xychart.Panel()
        .title("Cost map: $up against $across")
        .datasource(RESULTS)
        .with_target(SqlQuery(means))
        .with_transformation(frame_per_variant)
        .mapping(SeriesMapping.AUTO)
        .series([xychart.XYSeriesConfig()])
        .show(XYShowMode.POINTS)
        .point_size(xychart.XychartFieldConfigPointSize().fixed(10))
        .legend(legend())
        .tooltip(tooltip(TooltipDisplayMode.SINGLE))
    )


def compare_dashboard() -> Dashboard:
    outcomes = f"select name, variant, {SUMMARY_COLUMNS} from reports.outcome_summary where {OF_VARIANTS}"
    return with_panels(
        titled("Compare", "The variants of one run side by side.")
        .timepicker(TimePicker().hidden(True))
        .with_variable(run_variable())
        .with_variable(variable("variant", "Variants", VARIANT_NAMES + " limit 24").multi(True).include_all(True))
        .with_variable(variable("series", "Series", names_in("series_names")))
        .with_variable(variable("across", "Across", names_in("outcome_names")))
        .with_variable(variable("up", "Up", names_in("outcome_names") + " desc")),
        [
            cost_map().span(12).height(11),
            sql_table("Outcomes", outcomes + " order by name, variant").span(12).height(11),
            bands("$series in $variant").repeat("variant").max_per_row(3).span(8),
        ],
    )
