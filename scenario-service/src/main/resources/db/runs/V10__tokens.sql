-- The named tokens. metrics-service reads this table too. Revoking a token deletes its row.
create table token (
    name text primary key,
    role text not null check (role in ('reader', 'submitter', 'administrator')),
    sha256 text not null unique,
    created_at timestamptz not null default clock_timestamp()
);

-- The name of the token that owns the run. It is no reference, so that a new token of that name takes the runs over.
alter table run add column token_name text;
-- That name, or else the client's own words.
alter table run add column submitted_by text;
