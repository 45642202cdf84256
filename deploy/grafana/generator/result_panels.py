"""Panels that show a run's results."""

from grafana_foundation_sdk.builders import table, trend
from grafana_foundation_sdk.models.common import VisibilityMode
from grafana_foundation_sdk.models.dashboard import DynamicConfigValue

from generator.layout import blue, legend, tooltip
from generator.reports import OF_VARIANT, RESULTS, SqlQuery


def sql_table(title: str, sql: str) -> table.Panel:
    return table.Panel().title(title).datasource(RESULTS).with_target(SqlQuery(sql))


def by_day(title: str, columns: str, name_variable: str) -> trend.Panel:
    """Columns of `reports.series` against the simulated day, for the series that a variable names."""
    sql = f"select day, {columns} from reports.series where {OF_VARIANT} and name = ${{{name_variable}:sqlstring}}"
    day_axis = [DynamicConfigValue("custom.axisLabel", "simulated day"), DynamicConfigValue("unit", "none")]
    return (
        trend.Panel()
        .title(title)
        .datasource(RESULTS)
        .with_target(SqlQuery(sql + " order by day"))
        .x_field("day")
        .override_by_name("day", day_axis)
        .legend(legend())
        .tooltip(tooltip())
        .color_scheme(blue())
        .line_width(2)
        .show_points(VisibilityMode.NEVER)
        .height(9)
    )


def bands(title: str) -> trend.Panel:
    """The median of `$series`, with its 50% and 95% bands."""
    panel = by_day(title, "q50 as median, q025, q25, q75, q975", "series").unit("short")
    no_line = DynamicConfigValue("custom.lineWidth", 0)
    for lower, upper, opacity in [("q025", "q975", 15), ("q25", "q75", 25)]:
        fill = [DynamicConfigValue("custom.fillBelowTo", lower), DynamicConfigValue("custom.fillOpacity", opacity)]
        panel.override_by_name(upper, [*fill, no_line]).override_by_name(lower, [no_line])
    return panel
