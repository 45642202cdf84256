-- How far the furthest attempt at a batch has come, in replicates. Each counts by the share of its days that were simulated.
alter table batch add column simulated double precision not null default 0;
