-- The views that dashboards and analysts read. docs/monitoring.md describes them. They only ever gain columns.
create schema if not exists reports;

create view reports.runs as
select id as run_id, name, state, error, replicates, replicates_done, events, opened_at,
    extract(epoch from merged_at - started_at)::double precision as simulation_seconds
from run;

create view reports.variants as
select v.run_id, v.name as variant, v.variant as position, v.replicates,
    v.replicates_done::bigint as replicates_done,
    v.series_names, v.lever_names, v.outcome_names
from variant v;

create view reports.series as
select v.run_id, v.name as variant, v.series_names[b.series + 1] as name, r.*
from variant v
join band b using (run_id, variant)
cross join unnest(v.days, b.mean, b.sd, b.q025, b.q25, b.q50, b.q75, b.q975, b.share_positive)
    as r (day, mean, sd, q025, q25, q50, q75, q975, share_positive);

create view reports.outcomes as
select v.run_id, v.name as variant, v.outcome_names[o.outcome + 1] as name,
    (o.first + r.place - 1)::integer as replicate, r.value
from variant v
join outcome o using (run_id, variant)
cross join unnest(o.by_replicate) with ordinality as r (value, place)
where o.outcome < cardinality(v.outcome_names);

create view reports.outcome_summary as
select run_id, variant, name, count(*) as replicates, avg(value) as mean, stddev_samp(value) as sd,
    percentile_cont(0.05) within group (order by value) as q05,
    percentile_cont(0.5) within group (order by value) as q50,
    percentile_cont(0.95) within group (order by value) as q95
from reports.outcomes
group by run_id, variant, name;
