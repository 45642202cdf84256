-- Who submitted the run, in the client's own words, and whether they chose the controller themselves.
alter table run_controller add column submitter text not null default '';
alter table run_controller add column chosen boolean not null default false;

create index run_controller_name on run_controller (name);

-- A controller with a fingerprint answers only the runs that are bound to it, so unfinished runs need their rows too.
insert into run_controller (run_id, name)
select id, found[1] from run, regexp_matches(scenario, '"controller"\s*:\s*"([A-Za-z0-9][A-Za-z0-9-]{0,63})"', 'g') as found
where state in ('queued', 'running') and scenario like '%"external"%'
on conflict do nothing;
