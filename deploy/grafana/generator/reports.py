"""Queries and variables on the views of the schema `reports`."""

from grafana_foundation_sdk.builders.dashboard import QueryVariable
from grafana_foundation_sdk.cog.builder import Builder
from grafana_foundation_sdk.cog.runtime import UnknownDataquery
from grafana_foundation_sdk.cog.variants import Dataquery
from grafana_foundation_sdk.models.dashboard import DataSourceRef, VariableRefresh

RESULTS = DataSourceRef(type_val="grafana-postgresql-datasource", uid="epiloop-results")

OF_RUN = "run_id = ${run:sqlstring}::uuid"
OF_VARIANT = OF_RUN + " and variant = ${variant:sqlstring}"
OF_VARIANTS = OF_RUN + " and variant in (${variant:sqlstring})"

VARIANT_NAMES = f"select variant from reports.variants where {OF_RUN} order by position"
SUMMARY_COLUMNS = (
    "replicates, mean, mean - 1.96 * sd / sqrt(replicates) as mean_low,"
    " mean + 1.96 * sd / sqrt(replicates) as mean_high, q05, q95"
)


class SqlQuery(Builder[Dataquery]):
    """A panel's query. The SDK has no builder for PostgreSQL."""

    def __init__(self, sql: str) -> None:
        self._sql = sql

    def build(self) -> Dataquery:
        return UnknownDataquery(
            {"refId": "A", "format": "table", "editorMode": "code", "rawQuery": True, "rawSql": self._sql}
        )


def variable(name: str, label: str, sql: str) -> QueryVariable:
    # Each refresh moves the time range, so new runs and variants appear without a reload.
    return (
        QueryVariable(name).label(label).datasource(RESULTS).query(sql).refresh(VariableRefresh.ON_TIME_RANGE_CHANGED)
    )


def run_variable() -> QueryVariable:
    return variable(
        "run",
        "Run",
        "select name || ' (' || to_char(opened_at, 'YYYY-MM-DD HH24:MI:SS') || ')' as __text, run_id::text as __value"
        " from reports.runs order by opened_at desc limit 200",
    )


def names_in(column: str) -> str:
    """Selects the names in an array column of the run's variants, in the scenario's order."""
    return (
        f"select name from reports.variants, unnest({column}) with ordinality as n (name, place)"
        f" where {OF_RUN} group by name order by min(place)"
    )
