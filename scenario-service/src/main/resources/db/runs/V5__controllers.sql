-- The external controllers that have announced themselves. One that gives no fingerprint has the empty one.
create table controller (
    name text not null,
    fingerprint text not null,
    owner text not null,
    seen_at timestamptz not null default clock_timestamp(),
    primary key (name, fingerprint, owner)
);

-- The external controllers that a run's scenario names.
create table run_controller (
    run_id uuid not null references run on delete cascade,
    name text not null,
    -- Of the controller that decides for the run. Null while the run is bound to none.
    fingerprint text,
    owner text not null default '',
    -- Whether a controller has answered the run. Its binding then never changes.
    answered boolean not null default false,
    primary key (run_id, name)
);

-- What the run waits for, such as "a worker; none is running".
alter table run add column waiting_for text;
