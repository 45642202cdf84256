-- The external controllers to which a run is bound.
create table controller (
    run_id uuid not null references run on delete cascade,
    name text not null,
    -- Both are empty for a controller that gives none.
    fingerprint text not null,
    owner text not null,
    primary key (run_id, name)
);
