-- Sentences for the run's user, such as a warning of its cost, oldest first.
alter table run add column notes text[] not null default '{}';

-- Whether an instance of the service has begun to forecast the run's cost.
alter table run add column forecast_begun boolean not null default false;
