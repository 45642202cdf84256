-- Variants, outcomes and series go by their position in the scenario, from 0.
create table run (
    id uuid primary key,
    name text not null,
    scenario text not null,
    state text not null default 'running' check (state in ('running', 'completed', 'failed', 'cancelled')),
    error text,
    -- A Conclusion message.
    conclusion bytea not null default '',
    replicates bigint not null,
    replicates_done bigint not null default 0,
    events bigint not null default 0,
    opened_at timestamptz not null default clock_timestamp(),
    -- When the first batch was begun, and when the latest was merged.
    started_at timestamptz,
    merged_at timestamptz,
    -- When provisional bands may next be worked out.
    preview_due_at timestamptz not null default now() + interval '1 second'
);

-- The names behind the positions, for each variant that has a batch.
create table variant (
    run_id uuid not null references run on delete cascade,
    variant integer not null,
    name text not null,
    replicates integer not null,
    days double precision[] not null,
    series_names text[] not null,
    lever_names text[] not null,
    outcome_names text[] not null,
    replicates_done integer not null default 0,
    primary key (run_id, variant)
);

-- The slices of results that have not all arrived.
create table chunk (
    run_id uuid not null references run on delete cascade,
    variant integer not null,
    first integer not null,
    index integer not null,
    data bytea not null,
    primary key (run_id, variant, first, index)
);

-- The batches that have been counted.
create table batch (
    run_id uuid not null references run on delete cascade,
    variant integer not null,
    first integer not null,
    count integer not null,
    primary key (run_id, variant, first)
);

-- One outcome of the replicates of one batch.
create table outcome (
    run_id uuid not null references run on delete cascade,
    variant integer not null,
    outcome integer not null,
    first integer not null,
    count integer not null,
    by_replicate double precision[] not null,
    primary key (run_id, variant, outcome, first)
);

-- SeriesSummary messages of the variants that are under way, merged as far as they go.
create table summary (
    run_id uuid not null references run on delete cascade,
    variant integer not null,
    series integer not null,
    first integer not null,
    count integer not null,
    rows bytea not null,
    primary key (run_id, variant, series, first)
);
alter table summary alter rows set storage external;

-- The statistics of one series, by reported day. They are provisional until the variant is done.
create table band (
    run_id uuid not null references run on delete cascade,
    variant integer not null,
    series integer not null,
    mean double precision[] not null,
    sd double precision[] not null,
    q025 double precision[] not null,
    q25 double precision[] not null,
    q50 double precision[] not null,
    q75 double precision[] not null,
    q975 double precision[] not null,
    share_positive double precision[] not null,
    primary key (run_id, variant, series)
);

-- One series of one of the replicates that are kept whole.
create table course (
    run_id uuid not null references run on delete cascade,
    variant integer not null,
    series integer not null,
    replicate integer not null,
    by_row double precision[] not null,
    primary key (run_id, variant, series, replicate)
);
