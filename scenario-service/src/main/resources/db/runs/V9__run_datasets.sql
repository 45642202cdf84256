-- The datasets that a run's scenario names.
create table run_dataset (
    run_id uuid not null references run on delete cascade,
    sha256 text not null references dataset on delete cascade,
    primary key (run_id, sha256)
);

create index run_dataset_sha256 on run_dataset (sha256);

insert into run_dataset (run_id, sha256)
select distinct id, sha256
from run cross join regexp_matches(scenario, '#sha256=([0-9a-f]{64})', 'g') as found join dataset on sha256 = found[1];
