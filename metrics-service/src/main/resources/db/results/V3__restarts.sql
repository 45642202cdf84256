-- How often the run has started again from its beginning. Only results that carry this number belong to it.
alter table run add column restarts integer not null default 0;
