-- Makes the read-only role for Grafana. Run it with psql, as the services' own user, before or after their first start.
\getenv password EPILOOP_READER_PASSWORD
create role epiloop_reader login password :'password';
alter role epiloop_reader set statement_timeout = '30s';
create schema if not exists reports;
grant usage on schema reports to epiloop_reader;
grant select on all tables in schema reports to epiloop_reader;
alter default privileges in schema reports grant select on tables to epiloop_reader;
