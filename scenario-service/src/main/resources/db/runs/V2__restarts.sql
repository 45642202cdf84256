-- How often the run has started again from its beginning, as it does when an upgrade changes the numerics.
alter table run add column restarts integer not null default 0;
