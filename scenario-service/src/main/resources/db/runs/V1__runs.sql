create table run (
    id uuid primary key,
    name text not null,
    -- Resolved, as JSON. Text keeps the order of the keys, which jsonb would lose.
    scenario text not null,
    state text not null default 'queued'
        check (state in ('queued', 'running', 'completed', 'failed', 'cancelled')),
    error text,
    idempotency_key text unique,
    request_sha256 bytea not null,
    -- The version of the numbers that the run computes.
    numerics integer not null,
    replicates bigint not null,
    replicates_done bigint not null default 0,
    -- The round of the study, in numbers and in words.
    round integer not null default 0,
    stage text not null default '',
    -- The external controller that a worker last waited for, and when.
    awaited text,
    awaited_at timestamptz,
    -- Where the next batch starts, and the least size of that task's batches.
    next_task integer not null default 0,
    next_first integer not null default 0,
    batch_size integer not null default 0,
    -- The outbox for notices: the one that metrics-service has yet to confirm.
    notice text default 'OPENED' check (notice in ('OPENED', 'FAILED', 'CANCELLED', 'DELETED', 'FOUND', 'SETTLED')),
    notice_due_at_ms bigint not null default 0,
    created_at timestamptz not null default clock_timestamp(),
    finished_at timestamptz
);

create index run_unsettled on run (created_at) where notice is not null or state in ('queued', 'running');

-- The outbox for batches: those that are dealt and not yet stored.
create table batch (
    run_id uuid not null references run on delete cascade,
    variant integer not null,
    first integer not null,
    count integer not null,
    -- Whether the study still lacks its outcomes.
    unmeasured boolean not null,
    sends integer not null,
    refusals integer not null,
    due_at_ms bigint not null,
    primary key (run_id, variant, first)
);

-- The outcomes that a search or a precision goes by, as big-endian doubles, for as long as the run lasts.
create table measured (
    run_id uuid not null references run on delete cascade,
    variant integer not null,
    outcome integer not null,
    first integer not null,
    by_replicate bytea not null,
    primary key (run_id, variant, outcome, first)
);

-- The files that scenarios name.
create table dataset (
    sha256 text primary key,
    content bytea not null,
    created_at timestamptz not null default clock_timestamp()
);
