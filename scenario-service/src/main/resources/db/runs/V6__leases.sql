-- A batch is leased to one worker at a time. Batches that were open before this migration are leased afresh.
alter table batch drop column refusals;
alter table batch drop column due_at_ms;
alter table batch rename column sends to lease;
alter table batch add column phase text not null default 'READY' check (phase in ('READY', 'SENT', 'STARTED', 'DELIVERED'));
alter table batch add column worker text not null default '';
-- The workers that died during an attempt at the batch.
alter table batch add column lost_workers text[] not null default '{}';
alter table batch add column delivered_at_ms bigint not null default 0;

-- run.waiting_for takes their place.
alter table run drop column awaited;
alter table run drop column awaited_at;

-- One row, which the instance that schedules keeps up to date for all others.
create table backlog (
    workers integer not null,
    threads integer not null,
    backlog_seconds double precision not null,
    backlog_threads double precision not null,
    saved_at timestamptz not null default now()
);
insert into backlog values (0, 0, 0, 0);
