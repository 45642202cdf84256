"""What all dashboards and charts have in common."""

from collections.abc import Sequence

from grafana_foundation_sdk.builders import common, dashboard
from grafana_foundation_sdk.cog.builder import Builder
from grafana_foundation_sdk.models.common import LegendDisplayMode, LegendPlacement, SortOrder, TooltipDisplayMode
from grafana_foundation_sdk.models.dashboard import Dashboard, FieldColorModeId, FieldConfigSource, Panel

# That of the image in docker-compose.yml.
GRAFANA_VERSION = "11.6.1"


def titled(title: str, description: str) -> dashboard.Dashboard:
    return (
        dashboard.Dashboard(title)
        .uid("epiloop-" + title.lower())
        .description(description)
        .tags(["epiloop"])
        .refresh("5s")
        .time("now-30m", "now")
    )


def with_panels(empty: dashboard.Dashboard, panels: Sequence[Builder[Panel]]) -> Dashboard:
    """Lays the panels out from left to right, in rows of 24 columns."""
    for number, builder in enumerate(panels, start=1):
        panel = builder.build()
        panel.id_val = number
        # The SDK leaves the version out. Grafana would then take the options for those of an old release and rewrite
        # them, which leaves an XY chart with its first data frame alone.
        panel.plugin_version = GRAFANA_VERSION
        panel.field_config = panel.field_config or FieldConfigSource()
        empty.with_panel(builder)
    return empty.build()


def legend() -> common.VizLegendOptions:
    return (
        common.VizLegendOptions()
        .show_legend(True)
        .display_mode(LegendDisplayMode.LIST)
        .placement(LegendPlacement.BOTTOM)
    )


def tooltip(mode: TooltipDisplayMode = TooltipDisplayMode.MULTI) -> common.VizTooltipOptions:
    return common.VizTooltipOptions().mode(mode).sort(SortOrder.NONE)


def blue() -> dashboard.FieldColor:
    return dashboard.FieldColor().mode(FieldColorModeId.FIXED).fixed_color("#0072b2")
