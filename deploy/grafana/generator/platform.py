"""The dashboard of the services, from Prometheus.

Every instance of scenario-service reports the gauges of the whole cluster, so queries take their maximum.
"""

from string import ascii_uppercase

from grafana_foundation_sdk.builders import common, prometheus, timeseries
from grafana_foundation_sdk.models.common import StackingMode
from grafana_foundation_sdk.models.dashboard import Dashboard, DataSourceRef

from generator.layout import legend, titled, tooltip, with_panels

PROMETHEUS = DataSourceRef(type_val="prometheus", uid="epiloop-prometheus")


def chart(title: str, unit: str, queries_by_legend: dict[str, str]) -> timeseries.Panel:
    panel = timeseries.Panel().title(title).datasource(PROMETHEUS).unit(unit).min(0)
    for letter, (name, query) in zip(ascii_uppercase, queries_by_legend.items(), strict=False):
        panel.with_target(prometheus.Dataquery().ref_id(letter).expr(query).legend_format(name))
    return panel.legend(legend()).tooltip(tooltip()).span(8).height(8)


def stacked(panel: timeseries.Panel) -> timeseries.Panel:
    return panel.stacking(common.StackingConfig().mode(StackingMode.NORMAL).group("A")).fill_opacity(40)


def rate(counter: str) -> str:
    return f"rate({counter}[$__rate_interval])"


def total_rate(counter: str) -> str:
    return f"sum({rate(counter)})"


def run_panels() -> list[timeseries.Panel]:
    waiting = chart("Waiting runs", "short", {"{{reason}}": "max by (reason) (epiloop_runs_waiting)"})
    shares = chart("Each run's share of the workers", "percentunit", {"{{run}}": "max by (run) (epiloop_runs_share)"})
    return [
        chart("Runs by state", "short", {"{{state}}": "max by (state) (epiloop_runs_by_state)"}),
        stacked(waiting).description("By what they wait for. 'worker': none can compute. 'room': all are full."),
        stacked(shares).axis_soft_max(1).description("Of all worker threads' time, over about the last 10 s."),
    ]


def capacity_panels() -> list[timeseries.Panel]:
    backlog = {
        "on one core": "max(epiloop_runs_backlog_seconds)",
        "on the live workers": "max(epiloop_runs_backlog_seconds) / (max(epiloop_runs_worker_threads) > 0)",
    }
    workers = {
        "workers": "max(epiloop_runs_workers)",
        "threads": "max(epiloop_runs_worker_threads)",
        "threads wanted": "max(epiloop_runs_backlog_threads)",
    }
    lost = {"lost in 5 minutes": "round(sum(increase(epiloop_runs_workers_lost_total[5m])))"}
    return [
        chart("Backlog", "s", backlog).description("The forecast work of runs that wait for no controller."),
        chart("Workers", "short", workers).description("The threads wanted would finish the backlog in a minute."),
        chart("Lost workers", "short", lost).description("Workers whose lease expired while they held batches."),
    ]


def throughput_panels() -> list[timeseries.Panel]:
    batches = {
        "queued": "clamp_min(max(epiloop_runs_batches_open) - sum(epiloop_worker_batches_running), 0)",
        "running": "sum(epiloop_worker_batches_running)",
        "retried in 5 minutes": "sum(increase(epiloop_runs_batches_retried_total[5m]))",
    }
    return [
        chart("Replicates per second", "short", {"replicates": total_rate("epiloop_worker_replicates_total")}).span(6),
        chart("Events per second", "short", {"events": total_rate("epiloop_worker_events_total")}).span(6),
        chart("Batches", "short", batches).span(6),
        chart("Lag", "s", {"{{topic}}": "max by (topic) (epiloop_runs_lag_seconds)"})
        .description("The age of the oldest record that its consumer has not yet dealt with.")
        .span(6),
    ]


def closed_loop_panels() -> list[timeseries.Panel]:
    round_trips = f"sum by (le) ({rate('epiloop_worker_round_trips_seconds_bucket')})"
    waits = {
        "median": f"histogram_quantile(0.5, {round_trips})",
        "99th percentile": f"histogram_quantile(0.99, {round_trips})",
    }
    decisions = {
        "decisions": total_rate("epiloop_controller_decisions_total"),
        "switches": total_rate("epiloop_worker_switches_total"),
        "unanswered, {{controller}}": f"sum by (controller) ({rate('epiloop_worker_requests_repeated_total')})",
    }
    computing = {"{{instance}}": rate("epiloop_controller_requests_seconds_sum")}
    return [
        chart("Wait for a decision", "s", waits),
        chart("Decisions and switches per second", "short", decisions),
        chart("Time that the controller computes", "percentunit", computing),
    ]


def jvm_panels() -> list[timeseries.Panel]:
    process = "{{service}} {{instance}}"
    pauses = f"sum by (service, instance) ({rate('jvm_gc_pause_seconds_sum')})"
    return [
        chart("Heap in use", "bytes", {process: 'sum by (service, instance) (jvm_memory_used_bytes{area="heap"})'}),
        chart("Processor use", "percentunit", {process: "process_cpu_usage"}),
        chart("Time in garbage collection", "percentunit", {process: pauses}),
    ]


def platform_dashboard() -> Dashboard:
    return with_panels(
        titled("Platform", "Runs, workers, throughput, the closed loop and the JVMs."),
        [*run_panels(), *capacity_panels(), *throughput_panels(), *closed_loop_panels(), *jvm_panels()],
    )
