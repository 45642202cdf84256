-- What tells runs apart in a list. None of it needs the scenario to be read.
alter table run add column note text not null default '';
alter table run add column tags text[] not null default '{}';
alter table run add column seed bigint;
-- Each entry is NAME=VALUE.
alter table run add column changed text[] not null default '{}';

create index run_newest on run (created_at desc, id);
create index run_namesakes on run (name, created_at);

-- The scenario as its user wrote it, if that was YAML and nothing was overridden.
create table run_source (
    run_id uuid primary key references run on delete cascade,
    source text not null
);

-- The parameters of a scenario that are named, or that have another value in an earlier scenario. Long values are cut.
create function changed_parameters(scenario text, earlier text, named text[]) returns text[] language plpgsql immutable as $$
begin
    return array(
        select own.key || '=' || case when length(shown) > 80 then left(shown, 79) || chr(8230) else shown end
        from json_each(scenario::json -> 'parameters') with ordinality as own
            left join json_each(earlier::json -> 'parameters') as old on old.key = own.key,
            lateral (select own.value #>> '{}' as shown) as words
        where shown is not null and (own.key = any(named) or own.value::jsonb <> old.value::jsonb)
        order by own.ordinality limit 100);
exception when data_exception then
    -- PostgreSQL cannot read some valid JSON, such as a text with NUL.
    return '{}';
end $$;

create function seed_of(scenario text) returns bigint language plpgsql as $$
begin
    return (scenario::json #>> '{simulation,seed}')::numeric::bigint;
exception when data_exception then
    return null;
end $$;

-- Only the newest 200 MB of scenarios are read, so that this ends well within the database's timeout.
with oldest as (
    select distinct on (name) name, scenario from run order by name, created_at
), newest as (
    select id, oldest.scenario as earlier,
        sum(octet_length(run.scenario) + octet_length(oldest.scenario)) over (order by created_at desc, id) as bytes
    from run join oldest using (name)
)
update run set seed = seed_of(scenario), changed = changed_parameters(scenario, earlier, '{}')
from newest where newest.id = run.id and bytes <= 200e6;

drop function seed_of;
