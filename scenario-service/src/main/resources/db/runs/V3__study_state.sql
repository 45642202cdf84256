-- The saved state of a run's study (StudyState in study.proto), from its second round until the run ends.
-- From now on, `measured` holds only the outcomes of the variants and trials in the current round.
create table study (
    run_id uuid primary key references run on delete cascade,
    -- The round that the state asks for. It is the run's round, or the one before until that has been told its outcomes.
    round integer not null,
    state bytea not null
);

-- A run that is past its first round has no saved state. Marking its numerics as outdated makes it start again.
update run set numerics = 0 where state in ('queued', 'running') and round > 0;
