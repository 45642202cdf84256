
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

CREATE SCHEMA reports;

CREATE SCHEMA results;

CREATE SCHEMA runs;

CREATE FUNCTION runs.changed_parameters(scenario text, earlier text, named text[]) RETURNS text[]
    LANGUAGE plpgsql IMMUTABLE
    AS $$
begin
    return array(
        select own.key || '=' || case when length(shown) > 80 then left(shown, 79) || chr(8230) else shown end
        from json_each(scenario::json -> 'parameters') with ordinality as own
            left join json_each(earlier::json -> 'parameters') as old on old.key = own.key,
            lateral (select own.value #>> '{}' as shown) as words
        where shown is not null and (own.key = any(named) or own.value::jsonb <> old.value::jsonb)
        order by own.ordinality limit 100);
exception when data_exception then
    -- PostgreSQL cannot read some valid JSON, such as a text with NUL.
    return '{}';
end $$;

CREATE FUNCTION runs.replicates_under_way(run uuid) RETURNS double precision
    LANGUAGE plpgsql STABLE
    AS $$
begin
    return (select coalesce(sum(simulated), 0) from batch where run_id = run);
end $$;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE results.outcome (
    run_id uuid NOT NULL,
    variant integer NOT NULL,
    outcome integer NOT NULL,
    first integer NOT NULL,
    count integer NOT NULL,
    by_replicate double precision[] NOT NULL
);

CREATE TABLE results.variant (
    run_id uuid NOT NULL,
    variant integer NOT NULL,
    name text NOT NULL,
    replicates integer NOT NULL,
    days double precision[] NOT NULL,
    series_names text[] NOT NULL,
    lever_names text[] NOT NULL,
    outcome_names text[] NOT NULL,
    replicates_done integer DEFAULT 0 NOT NULL
);

CREATE VIEW reports.outcomes AS
 SELECT v.run_id,
    v.name AS variant,
    v.outcome_names[(o.outcome + 1)] AS name,
    (((o.first + r.place) - 1))::integer AS replicate,
    r.value
   FROM ((results.variant v
     JOIN results.outcome o USING (run_id, variant))
     CROSS JOIN LATERAL unnest(o.by_replicate) WITH ORDINALITY r(value, place))
  WHERE (o.outcome < cardinality(v.outcome_names));

CREATE VIEW reports.outcome_summary AS
 SELECT outcomes.run_id,
    outcomes.variant,
    outcomes.name,
    count(*) AS replicates,
    avg(outcomes.value) AS mean,
    stddev_samp(outcomes.value) AS sd,
    percentile_cont((0.05)::double precision) WITHIN GROUP (ORDER BY outcomes.value) AS q05,
    percentile_cont((0.5)::double precision) WITHIN GROUP (ORDER BY outcomes.value) AS q50,
    percentile_cont((0.95)::double precision) WITHIN GROUP (ORDER BY outcomes.value) AS q95
   FROM reports.outcomes
  GROUP BY outcomes.run_id, outcomes.variant, outcomes.name;

CREATE TABLE results.run (
    id uuid NOT NULL,
    name text NOT NULL,
    scenario text NOT NULL,
    state text DEFAULT 'running'::text NOT NULL,
    error text,
    conclusion bytea DEFAULT '\x'::bytea NOT NULL,
    replicates bigint NOT NULL,
    replicates_done bigint DEFAULT 0 NOT NULL,
    events bigint DEFAULT 0 NOT NULL,
    opened_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    started_at timestamp with time zone,
    merged_at timestamp with time zone,
    preview_due_at timestamp with time zone DEFAULT (now() + '00:00:01'::interval) NOT NULL,
    restarts integer DEFAULT 0 NOT NULL,
    CONSTRAINT run_state_check CHECK ((state = ANY (ARRAY['running'::text, 'completed'::text, 'failed'::text, 'cancelled'::text])))
);

CREATE VIEW reports.runs AS
 SELECT run.id AS run_id,
    run.name,
    run.state,
    run.error,
    run.replicates,
    run.replicates_done,
    run.events,
    run.opened_at,
    (EXTRACT(epoch FROM (run.merged_at - run.started_at)))::double precision AS simulation_seconds
   FROM results.run;

CREATE TABLE results.band (
    run_id uuid NOT NULL,
    variant integer NOT NULL,
    series integer NOT NULL,
    mean double precision[] NOT NULL,
    sd double precision[] NOT NULL,
    q025 double precision[] NOT NULL,
    q25 double precision[] NOT NULL,
    q50 double precision[] NOT NULL,
    q75 double precision[] NOT NULL,
    q975 double precision[] NOT NULL,
    share_positive double precision[] NOT NULL
);

CREATE VIEW reports.series AS
 SELECT v.run_id,
    v.name AS variant,
    v.series_names[(b.series + 1)] AS name,
    r.day,
    r.mean,
    r.sd,
    r.q025,
    r.q25,
    r.q50,
    r.q75,
    r.q975,
    r.share_positive
   FROM ((results.variant v
     JOIN results.band b USING (run_id, variant))
     CROSS JOIN LATERAL UNNEST(v.days, b.mean, b.sd, b.q025, b.q25, b.q50, b.q75, b.q975, b.share_positive) r(day, mean, sd, q025, q25, q50, q75, q975, share_positive));

CREATE VIEW reports.variants AS
 SELECT v.run_id,
    v.name AS variant,
    v.variant AS "position",
    v.replicates,
    (v.replicates_done)::bigint AS replicates_done,
    v.series_names,
    v.lever_names,
    v.outcome_names
   FROM results.variant v;

CREATE TABLE results.batch (
    run_id uuid NOT NULL,
    variant integer NOT NULL,
    first integer NOT NULL,
    count integer NOT NULL
);

CREATE TABLE results.chunk (
    run_id uuid NOT NULL,
    variant integer NOT NULL,
    first integer NOT NULL,
    index integer NOT NULL,
    data bytea NOT NULL
);
ALTER TABLE ONLY results.chunk ALTER COLUMN data SET STORAGE EXTERNAL;

CREATE TABLE results.controller (
    run_id uuid NOT NULL,
    name text NOT NULL,
    fingerprint text NOT NULL,
    owner text NOT NULL
);

CREATE TABLE results.course (
    run_id uuid NOT NULL,
    variant integer NOT NULL,
    series integer NOT NULL,
    replicate integer NOT NULL,
    by_row double precision[] NOT NULL
);

CREATE TABLE results.flyway_schema_history (
    installed_rank integer NOT NULL,
    version character varying(50),
    description character varying(200) NOT NULL,
    type character varying(20) NOT NULL,
    script character varying(1000) NOT NULL,
    checksum integer,
    installed_by character varying(100) NOT NULL,
    installed_on timestamp without time zone DEFAULT now() NOT NULL,
    execution_time integer NOT NULL,
    success boolean NOT NULL
);

CREATE TABLE results.summary (
    run_id uuid NOT NULL,
    variant integer NOT NULL,
    series integer NOT NULL,
    first integer NOT NULL,
    count integer NOT NULL,
    rows bytea NOT NULL
);
ALTER TABLE ONLY results.summary ALTER COLUMN rows SET STORAGE EXTERNAL;

CREATE TABLE runs.backlog (
    workers integer NOT NULL,
    threads integer NOT NULL,
    backlog_seconds double precision NOT NULL,
    backlog_threads double precision NOT NULL,
    saved_at timestamp with time zone DEFAULT now() NOT NULL
);

CREATE TABLE runs.batch (
    run_id uuid NOT NULL,
    variant integer NOT NULL,
    first integer NOT NULL,
    count integer NOT NULL,
    unmeasured boolean NOT NULL,
    lease integer NOT NULL,
    simulated double precision DEFAULT 0 NOT NULL,
    phase text DEFAULT 'READY'::text NOT NULL,
    worker text DEFAULT ''::text NOT NULL,
    lost_workers text[] DEFAULT '{}'::text[] NOT NULL,
    delivered_at_ms bigint DEFAULT 0 NOT NULL,
    CONSTRAINT batch_phase_check CHECK ((phase = ANY (ARRAY['READY'::text, 'SENT'::text, 'STARTED'::text, 'DELIVERED'::text])))
);

CREATE TABLE runs.controller (
    name text NOT NULL,
    fingerprint text NOT NULL,
    owner text NOT NULL,
    seen_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL
);

CREATE TABLE runs.dataset (
    sha256 text NOT NULL,
    content bytea NOT NULL,
    created_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL
);

CREATE TABLE runs.flyway_schema_history (
    installed_rank integer NOT NULL,
    version character varying(50),
    description character varying(200) NOT NULL,
    type character varying(20) NOT NULL,
    script character varying(1000) NOT NULL,
    checksum integer,
    installed_by character varying(100) NOT NULL,
    installed_on timestamp without time zone DEFAULT now() NOT NULL,
    execution_time integer NOT NULL,
    success boolean NOT NULL
);

CREATE TABLE runs.measured (
    run_id uuid NOT NULL,
    variant integer NOT NULL,
    outcome integer NOT NULL,
    first integer NOT NULL,
    by_replicate bytea NOT NULL
);

CREATE TABLE runs.run (
    id uuid NOT NULL,
    name text NOT NULL,
    scenario text NOT NULL,
    state text DEFAULT 'queued'::text NOT NULL,
    error text,
    idempotency_key text,
    request_sha256 bytea NOT NULL,
    numerics integer NOT NULL,
    replicates bigint NOT NULL,
    replicates_done bigint DEFAULT 0 NOT NULL,
    round integer DEFAULT 0 NOT NULL,
    stage text DEFAULT ''::text NOT NULL,
    next_task integer DEFAULT 0 NOT NULL,
    next_first integer DEFAULT 0 NOT NULL,
    batch_size integer DEFAULT 0 NOT NULL,
    notice text DEFAULT 'OPENED'::text,
    notice_due_at_ms bigint DEFAULT 0 NOT NULL,
    created_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    finished_at timestamp with time zone,
    restarts integer DEFAULT 0 NOT NULL,
    waiting_for text,
    notes text[] DEFAULT '{}'::text[] NOT NULL,
    forecast_begun boolean DEFAULT false NOT NULL,
    token_name text,
    submitted_by text,
    note text DEFAULT ''::text NOT NULL,
    tags text[] DEFAULT '{}'::text[] NOT NULL,
    seed bigint,
    changed text[] DEFAULT '{}'::text[] NOT NULL,
    CONSTRAINT run_notice_check CHECK ((notice = ANY (ARRAY['OPENED'::text, 'FAILED'::text, 'CANCELLED'::text, 'DELETED'::text, 'FOUND'::text, 'SETTLED'::text]))),
    CONSTRAINT run_state_check CHECK ((state = ANY (ARRAY['queued'::text, 'running'::text, 'completed'::text, 'failed'::text, 'cancelled'::text])))
);

CREATE TABLE runs.run_controller (
    run_id uuid NOT NULL,
    name text NOT NULL,
    fingerprint text,
    owner text DEFAULT ''::text NOT NULL,
    answered boolean DEFAULT false NOT NULL,
    submitter text DEFAULT ''::text NOT NULL,
    chosen boolean DEFAULT false NOT NULL
);

CREATE TABLE runs.run_dataset (
    run_id uuid NOT NULL,
    sha256 text NOT NULL
);

CREATE TABLE runs.run_source (
    run_id uuid NOT NULL,
    source text NOT NULL
);

CREATE TABLE runs.study (
    run_id uuid NOT NULL,
    round integer NOT NULL,
    state bytea NOT NULL
);

CREATE TABLE runs.token (
    name text NOT NULL,
    role text NOT NULL,
    sha256 text NOT NULL,
    created_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    CONSTRAINT token_role_check CHECK ((role = ANY (ARRAY['reader'::text, 'submitter'::text, 'administrator'::text])))
);

INSERT INTO results.band VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 0, '{5,8,10.833333333333334,14.083333333333334,16.916666666666668}', '{0,2.449489742783178,3.0401355631656037,4.187825066532601,5.583389868551401}', '{5,4.55,5.825,8,10.275}', '{5,6,8.75,11.75,12.5}', '{5,8,10.5,14,16.5}', '{5,9,13.25,16.75,19.5}', '{5,12.45,14.725,20.45,25.725}', '{1,1,1,1,1}');
INSERT INTO results.band VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 1, '{5,8.583333333333334,11.5,14.5,17.583333333333332}', '{0,2.5030284687057627,3.147870853305597,4.461960433384737,6.0821397749825055}', '{5,4.55,5.55,8,8.825}', '{5,7,10.75,11,12.75}', '{5,8,12,15,17.5}', '{5,10.25,13,17.25,22.75}', '{5,12.45,16.174999999999997,21,25.725}', '{1,1,1,1,1}');
INSERT INTO results.band VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 2, '{0,0.2916666666666667,0.3333333333333333,0.4583333333333333,0.2916666666666667}', '{0,0.25746432527221863,0.24618298195866548,0.14433756729740643,0.25746432527221863}', '{0,0,0,0.1375,0}', '{0,0,0,0.5,0}', '{0,0.5,0.5,0.5,0.5}', '{0,0.5,0.5,0.5,0.5}', '{0,0.5,0.5,0.5,0.5}', '{0,0.5833333333333334,0.6666666666666666,0.9166666666666666,0.5833333333333334}');
INSERT INTO results.band VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 3, '{0,0.3333333333333333,0.375,0.4166666666666667,0.375}', '{0,0.24618298195866548,0.22613350843332272,0.19462473604038075,0.22613350843332272}', '{0,0,0,0,0}', '{0,0,0.375,0.5,0.375}', '{0,0.5,0.5,0.5,0.5}', '{0,0.5,0.5,0.5,0.5}', '{0,0.5,0.5,0.5,0.5}', '{0,0.6666666666666666,0.75,0.8333333333333334,0.75}');
INSERT INTO results.band VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 4, '{190,177.5,165.75,152.08333333333334,138.5}', '{0,3.5032452487268535,5.446016058467961,5.976595767633693,8.06225774829855}', '{190,172.275,157.375,142.275,124.2}', '{190,174.75,162,149,134.25}', '{190,177.5,165,153,140.5}', '{190,181,170,154.75,141.25}', '{190,181.725,174.35,160.9,151.525}', '{1,1,1,1,1}');
INSERT INTO results.band VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 0, '{5,6.333333333333333,7.666666666666667,9.25,11.083333333333334}', '{0,1.8748737331221843,2.1461734799546393,3.3878123807661966,4.187825066532601}', '{5,4,4.275,3.55,5.275}', '{5,4.75,6.5,7.75,8.5}', '{5,6.5,8,9,10.5}', '{5,7.25,9,11,14}', '{5,9.45,10.725,14.725,17.725}', '{1,1,1,1,1}');
INSERT INTO results.band VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 1, '{5,6.5,8.083333333333334,9.916666666666666,11.916666666666666}', '{0,2.1105794120443453,2.7784342658585555,3.5280263174995867,4.999242366841624}', '{5,3.275,4.275,4.275,6.275}', '{5,5.75,6,6.75,8.5}', '{5,6,7.5,11,11}', '{5,7.25,10,12.25,14.5}', '{5,10,12.725,14,21.349999999999998}', '{1,1,1,1,1}');
INSERT INTO results.band VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 2, '{0,0.20833333333333334,0.125,0.25,0.20833333333333334}', '{0,0.2574643252722186,0.22613350843332272,0.26111648393354675,0.2574643252722186}', '{0,0,0,0,0}', '{0,0,0,0,0}', '{0,0,0,0.25,0}', '{0,0.5,0.125,0.5,0.5}', '{0,0.5,0.5,0.5,0.5}', '{0,0.4166666666666667,0.25,0.5,0.4166666666666667}');
INSERT INTO results.band VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 3, '{0,0.25,0.16666666666666666,0.20833333333333334,0.20833333333333334}', '{0,0.26111648393354675,0.24618298195866548,0.2574643252722186,0.2574643252722186}', '{0,0,0,0,0}', '{0,0,0,0,0}', '{0,0.25,0,0,0}', '{0,0.5,0.5,0.5,0.5}', '{0,0.5,0.5,0.5,0.5}', '{0,0.5,0.3333333333333333,0.4166666666666667,0.4166666666666667}');
INSERT INTO results.band VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 4, '{190,181.5,173.33333333333334,163.91666666666666,154.5}', '{0,2.5761140573281374,4.539389893593698,4.316107954950604,7.217403209666832}', '{190,177.55,166,157.55,139.85}', '{190,179,170.75,160.5,151.75}', '{190,181.5,173.5,164,155}', '{190,184,176.5,168,158.25}', '{190,184.725,179,169.725,163.45}', '{1,1,1,1,1}');

INSERT INTO results.batch VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 0, 12);
INSERT INTO results.batch VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 0, 12);

INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 0, 0, '{5,6,10,8,18}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 0, 1, '{5,9,9,14,10}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 0, 2, '{5,9,13,16,18}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 1, 0, '{5,6,5,8,8}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 1, 1, '{5,13,11,16,17}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 1, 2, '{5,11,13,13,22}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 2, 0, '{0,0,0.5,0,0.5}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 2, 1, '{0,0.5,0,0.5,0}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 2, 2, '{0,0.5,0.5,0.5,0}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 3, 0, '{0,0.5,0,0.5,0}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 3, 1, '{0,0.5,0.5,0.5,0.5}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 3, 2, '{0,0.5,0.5,0,0.5}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 4, 0, '{190,181,170,158,141}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 4, 1, '{190,172,161,143,135}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 4, 2, '{190,174,162,154,139}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 0, 0, '{5,5,7,5,10}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 0, 1, '{5,8,7,9,6}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 0, 2, '{5,6,9,10,13}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 1, 0, '{5,4,4,4,6}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 1, 1, '{5,10,7,10,10}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 1, 2, '{5,10,10,12,16}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 2, 0, '{0,0,0,0,0.5}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 2, 1, '{0,0.5,0,0,0}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 2, 2, '{0,0.5,0.5,0,0}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 3, 0, '{0,0,0,0,0}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 3, 1, '{0,0.5,0.5,0.5,0.5}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 3, 2, '{0,0.5,0,0,0.5}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 4, 0, '{190,184,176,169,158}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 4, 1, '{190,177,170,159,154}');
INSERT INTO results.course VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 4, 2, '{190,179,171,165,155}');

INSERT INTO results.flyway_schema_history VALUES (0, NULL, '<< Flyway Schema Creation >>', 'SCHEMA', '"results"', NULL, 'epiloop', '2026-12-25 22:15:56.511355', 0, true);
INSERT INTO results.flyway_schema_history VALUES (1, '1', 'results', 'SQL', 'db/results/V1__results.sql', -1718177465, 'epiloop', '2026-12-25 22:15:56.591448', 85, true);
INSERT INTO results.flyway_schema_history VALUES (2, '2', 'reports', 'SQL', 'db/results/V2__reports.sql', 900253843, 'epiloop', '2026-12-25 22:15:56.751956', 24, true);
INSERT INTO results.flyway_schema_history VALUES (3, '3', 'restarts', 'SQL', 'db/results/V3__restarts.sql', 1401454527, 'epiloop', '2026-12-25 22:15:56.835833', 4, true);
INSERT INTO results.flyway_schema_history VALUES (4, '4', 'packed results', 'SQL', 'db/results/V4__packed_results.sql', -1702460354, 'epiloop', '2026-12-25 22:15:56.875507', 4, true);
INSERT INTO results.flyway_schema_history VALUES (5, '5', 'controllers', 'SQL', 'db/results/V5__controllers.sql', 800086422, 'epiloop', '2026-12-25 22:15:56.895609', 14, true);

INSERT INTO results.outcome VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 0, 0, 12, '{0.3,0.3,0.1,0.1,0.2,0.1,0.3,0.1,0.1,0.3,0.3,0.3}');
INSERT INTO results.outcome VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 1, 0, 12, '{37,43,39,48,46,56,38,37,36,33,24,37}');
INSERT INTO results.outcome VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 2, 0, 12, '{1,1,1,1,1,1,1,1,1,1,1,1}');
INSERT INTO results.outcome VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 0, 0, 12, '{0.3,0.3,0.1,0.1,0.2,0.1,0.3,0.1,0.1,0.3,0.3,0.3}');
INSERT INTO results.outcome VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 1, 0, 12, '{20,24,23,26,27,42,20,23,16,19,14,28}');
INSERT INTO results.outcome VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 2, 0, 12, '{0,0,1,1,1,1,0,1,1,0,0,1}');

INSERT INTO results.run VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 'A stored run', '{"version":1,"name":"A stored run","strata":{"age":["young","old"]},"parameters":{"beta":0.5,"trigger":3,"share":{"type":"file","path":"draws.csv#sha256=58ba17657fb67b122b821301f98bc219b924f53065390a601cc7696105dddbd5&stream=58ba17657fb67b122b821301f98bc219b924f53065390a601cc7696105dddbd5"}},"model":{"compartments":{"S.age":95,"I.age":5,"V.age":0},"levers":{"lockdown.age":0},"processes":{"drift":{"type":"random_walk","sd":0.1}},"transitions":{"infection":"S.age -> I.age @ beta * exp(drift) * (1 - lockdown.age) * S.age * I / 200","recovery":"I.age -> @ share * I.age"},"daily_caps":{"doses":3},"events":[{"at":1,"every":1,"move":[{"from":"S.age","to":"V.age","cap":"doses"}]}]},"signals":{"cases.age":{"of":"count(infection.age)","new":true,"counts":"poisson"}},"policies":[{"type":"on_off","signal":"cases.age","on_above":"trigger","lever":"lockdown.age","high":0.5}],"outcomes":{"infected":"final(count(infection))","many":"peak(I) > 20"},"variants":{"usual":{},"solved":{}},"solve":{"variant":"solved","parameter":"beta","min":0,"max":2,"outcome":"infected","target":40},"compare":{"baseline":"usual"},"outputs":{"trajectories":1,"series":["S","I.age","lockdown.age"]},"simulation":{"method":"binomial","step":0.5,"days":4,"replicates":12,"seed":1,"start_date":"2020-03-01","report_every":1}}', 'completed', NULL, '\x0a0f0a0462657461113eaeb25b702bea3f114337fb03e5f6e53f19000000000000f03f200d', 24, 24, 1062, '2026-12-25 22:16:03.003368+00', '2026-12-25 22:16:10.202+00', '2026-12-25 22:16:10.784197+00', '2026-12-25 22:16:03.885856+00', 0);

INSERT INTO results.variant VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 1, 'solved', 12, '{0,1,2,3,4}', '{I.young,I.old,lockdown.young,lockdown.old,S}', '{lockdown.young,lockdown.old}', '{share,infected,many}', 12);
INSERT INTO results.variant VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 0, 'usual', 12, '{0,1,2,3,4}', '{I.young,I.old,lockdown.young,lockdown.old,S}', '{lockdown.young,lockdown.old}', '{share,infected,many}', 12);

INSERT INTO runs.backlog VALUES (1, 2, 0, 0, '2026-12-25 22:16:11.575225+00');

INSERT INTO runs.dataset VALUES ('58ba17657fb67b122b821301f98bc219b924f53065390a601cc7696105dddbd5', '\x73686172650a302e310a302e320a302e330a', '2026-12-25 22:16:02.063903+00');

INSERT INTO runs.flyway_schema_history VALUES (0, NULL, '<< Flyway Schema Creation >>', 'SCHEMA', '"runs"', NULL, 'epiloop', '2026-12-25 22:15:57.228559', 0, true);
INSERT INTO runs.flyway_schema_history VALUES (1, '1', 'runs', 'SQL', 'db/runs/V1__runs.sql', 1965732735, 'epiloop', '2026-12-25 22:15:57.2654', 50, true);
INSERT INTO runs.flyway_schema_history VALUES (2, '2', 'restarts', 'SQL', 'db/runs/V2__restarts.sql', 288159899, 'epiloop', '2026-12-25 22:15:57.355957', 11, true);
INSERT INTO runs.flyway_schema_history VALUES (3, '3', 'study state', 'SQL', 'db/runs/V3__study_state.sql', -558700386, 'epiloop', '2026-12-25 22:15:57.394313', 16, true);
INSERT INTO runs.flyway_schema_history VALUES (4, '4', 'batch progress', 'SQL', 'db/runs/V4__batch_progress.sql', -1145349521, 'epiloop', '2026-12-25 22:15:57.430006', 6, true);
INSERT INTO runs.flyway_schema_history VALUES (5, '5', 'controllers', 'SQL', 'db/runs/V5__controllers.sql', -1762708853, 'epiloop', '2026-12-25 22:15:57.45593', 17, true);
INSERT INTO runs.flyway_schema_history VALUES (6, '6', 'leases', 'SQL', 'db/runs/V6__leases.sql', -2077990552, 'epiloop', '2026-12-25 22:15:57.488431', 21, true);
INSERT INTO runs.flyway_schema_history VALUES (7, '7', 'submitters', 'SQL', 'db/runs/V7__submitters.sql', -2033089263, 'epiloop', '2026-12-25 22:15:57.549911', 21, true);
INSERT INTO runs.flyway_schema_history VALUES (8, '8', 'notes', 'SQL', 'db/runs/V8__notes.sql', -1241810112, 'epiloop', '2026-12-25 22:15:57.607598', 7, true);
INSERT INTO runs.flyway_schema_history VALUES (9, '9', 'run datasets', 'SQL', 'db/runs/V9__run_datasets.sql', 1570783746, 'epiloop', '2026-12-25 22:15:57.626334', 19, true);
INSERT INTO runs.flyway_schema_history VALUES (10, '10', 'tokens', 'SQL', 'db/runs/V10__tokens.sql', 913849663, 'epiloop', '2026-12-25 22:15:57.661586', 18, true);
INSERT INTO runs.flyway_schema_history VALUES (11, '11', 'run labels', 'SQL', 'db/runs/V11__run_labels.sql', -1332168646, 'epiloop', '2026-12-25 22:15:57.707734', 27, true);
INSERT INTO runs.flyway_schema_history VALUES (12, '12', 'replicates under way', 'SQL', 'db/runs/V12__replicates_under_way.sql', 536472224, 'epiloop', '2026-12-25 22:15:57.751874', 3, true);

INSERT INTO runs.run VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', 'A stored run', '{"version":1,"name":"A stored run","strata":{"age":["young","old"]},"parameters":{"beta":0.5,"trigger":3,"share":{"type":"file","path":"draws.csv#sha256=58ba17657fb67b122b821301f98bc219b924f53065390a601cc7696105dddbd5&stream=58ba17657fb67b122b821301f98bc219b924f53065390a601cc7696105dddbd5"}},"model":{"compartments":{"S.age":95,"I.age":5,"V.age":0},"levers":{"lockdown.age":0},"processes":{"drift":{"type":"random_walk","sd":0.1}},"transitions":{"infection":"S.age -> I.age @ beta * exp(drift) * (1 - lockdown.age) * S.age * I / 200","recovery":"I.age -> @ share * I.age"},"daily_caps":{"doses":3},"events":[{"at":1,"every":1,"move":[{"from":"S.age","to":"V.age","cap":"doses"}]}]},"signals":{"cases.age":{"of":"count(infection.age)","new":true,"counts":"poisson"}},"policies":[{"type":"on_off","signal":"cases.age","on_above":"trigger","lever":"lockdown.age","high":0.5}],"outcomes":{"infected":"final(count(infection))","many":"peak(I) > 20"},"variants":{"usual":{},"solved":{}},"solve":{"variant":"solved","parameter":"beta","min":0,"max":2,"outcome":"infected","target":40},"compare":{"baseline":"usual"},"outputs":{"trajectories":1,"series":["S","I.age","lockdown.age"]},"simulation":{"method":"binomial","step":0.5,"days":4,"replicates":12,"seed":1,"start_date":"2020-03-01","report_every":1}}', 'completed', NULL, '379cd4d4-17b5-4719-bf68-e2a373ce5b75', '\xb2ffaf3555ae4929c3d9d66fb4a9b813a5f55fb8e94819e83e0dbe0fb0751fd0', 2, 180, 180, 16, '', 0, 0, 0, NULL, 0, '2026-12-25 22:16:02.450007+00', '2026-12-25 22:16:10.868935+00', 0, NULL, '{}', true, NULL, 'modeller@laptop', 'A note', '{kept}', 1, '{trigger=3}');

INSERT INTO runs.run_dataset VALUES ('a15ff750-f6e8-44a8-9df2-73f42a91a5a6', '58ba17657fb67b122b821301f98bc219b924f53065390a601cc7696105dddbd5');

ALTER TABLE ONLY results.band
    ADD CONSTRAINT band_pkey PRIMARY KEY (run_id, variant, series);

ALTER TABLE ONLY results.batch
    ADD CONSTRAINT batch_pkey PRIMARY KEY (run_id, variant, first);

ALTER TABLE ONLY results.chunk
    ADD CONSTRAINT chunk_pkey PRIMARY KEY (run_id, variant, first, index);

ALTER TABLE ONLY results.controller
    ADD CONSTRAINT controller_pkey PRIMARY KEY (run_id, name);

ALTER TABLE ONLY results.course
    ADD CONSTRAINT course_pkey PRIMARY KEY (run_id, variant, series, replicate);

ALTER TABLE ONLY results.flyway_schema_history
    ADD CONSTRAINT flyway_schema_history_pk PRIMARY KEY (installed_rank);

ALTER TABLE ONLY results.outcome
    ADD CONSTRAINT outcome_pkey PRIMARY KEY (run_id, variant, outcome, first);

ALTER TABLE ONLY results.run
    ADD CONSTRAINT run_pkey PRIMARY KEY (id);

ALTER TABLE ONLY results.summary
    ADD CONSTRAINT summary_pkey PRIMARY KEY (run_id, variant, series, first);

ALTER TABLE ONLY results.variant
    ADD CONSTRAINT variant_pkey PRIMARY KEY (run_id, variant);

ALTER TABLE ONLY runs.batch
    ADD CONSTRAINT batch_pkey PRIMARY KEY (run_id, variant, first);

ALTER TABLE ONLY runs.controller
    ADD CONSTRAINT controller_pkey PRIMARY KEY (name, fingerprint, owner);

ALTER TABLE ONLY runs.dataset
    ADD CONSTRAINT dataset_pkey PRIMARY KEY (sha256);

ALTER TABLE ONLY runs.flyway_schema_history
    ADD CONSTRAINT flyway_schema_history_pk PRIMARY KEY (installed_rank);

ALTER TABLE ONLY runs.measured
    ADD CONSTRAINT measured_pkey PRIMARY KEY (run_id, variant, outcome, first);

ALTER TABLE ONLY runs.run_controller
    ADD CONSTRAINT run_controller_pkey PRIMARY KEY (run_id, name);

ALTER TABLE ONLY runs.run_dataset
    ADD CONSTRAINT run_dataset_pkey PRIMARY KEY (run_id, sha256);

ALTER TABLE ONLY runs.run
    ADD CONSTRAINT run_idempotency_key_key UNIQUE (idempotency_key);

ALTER TABLE ONLY runs.run
    ADD CONSTRAINT run_pkey PRIMARY KEY (id);

ALTER TABLE ONLY runs.run_source
    ADD CONSTRAINT run_source_pkey PRIMARY KEY (run_id);

ALTER TABLE ONLY runs.study
    ADD CONSTRAINT study_pkey PRIMARY KEY (run_id);

ALTER TABLE ONLY runs.token
    ADD CONSTRAINT token_pkey PRIMARY KEY (name);

ALTER TABLE ONLY runs.token
    ADD CONSTRAINT token_sha256_key UNIQUE (sha256);

CREATE INDEX flyway_schema_history_s_idx ON results.flyway_schema_history USING btree (success);

CREATE INDEX flyway_schema_history_s_idx ON runs.flyway_schema_history USING btree (success);

CREATE INDEX run_controller_name ON runs.run_controller USING btree (name);

CREATE INDEX run_dataset_sha256 ON runs.run_dataset USING btree (sha256);

CREATE INDEX run_namesakes ON runs.run USING btree (name, created_at);

CREATE INDEX run_newest ON runs.run USING btree (created_at DESC, id);

CREATE INDEX run_unsettled ON runs.run USING btree (created_at) WHERE ((notice IS NOT NULL) OR (state = ANY (ARRAY['queued'::text, 'running'::text])));

ALTER TABLE ONLY results.band
    ADD CONSTRAINT band_run_id_fkey FOREIGN KEY (run_id) REFERENCES results.run(id) ON DELETE CASCADE;

ALTER TABLE ONLY results.batch
    ADD CONSTRAINT batch_run_id_fkey FOREIGN KEY (run_id) REFERENCES results.run(id) ON DELETE CASCADE;

ALTER TABLE ONLY results.chunk
    ADD CONSTRAINT chunk_run_id_fkey FOREIGN KEY (run_id) REFERENCES results.run(id) ON DELETE CASCADE;

ALTER TABLE ONLY results.controller
    ADD CONSTRAINT controller_run_id_fkey FOREIGN KEY (run_id) REFERENCES results.run(id) ON DELETE CASCADE;

ALTER TABLE ONLY results.course
    ADD CONSTRAINT course_run_id_fkey FOREIGN KEY (run_id) REFERENCES results.run(id) ON DELETE CASCADE;

ALTER TABLE ONLY results.outcome
    ADD CONSTRAINT outcome_run_id_fkey FOREIGN KEY (run_id) REFERENCES results.run(id) ON DELETE CASCADE;

ALTER TABLE ONLY results.summary
    ADD CONSTRAINT summary_run_id_fkey FOREIGN KEY (run_id) REFERENCES results.run(id) ON DELETE CASCADE;

ALTER TABLE ONLY results.variant
    ADD CONSTRAINT variant_run_id_fkey FOREIGN KEY (run_id) REFERENCES results.run(id) ON DELETE CASCADE;

ALTER TABLE ONLY runs.batch
    ADD CONSTRAINT batch_run_id_fkey FOREIGN KEY (run_id) REFERENCES runs.run(id) ON DELETE CASCADE;

ALTER TABLE ONLY runs.measured
    ADD CONSTRAINT measured_run_id_fkey FOREIGN KEY (run_id) REFERENCES runs.run(id) ON DELETE CASCADE;

ALTER TABLE ONLY runs.run_controller
    ADD CONSTRAINT run_controller_run_id_fkey FOREIGN KEY (run_id) REFERENCES runs.run(id) ON DELETE CASCADE;

ALTER TABLE ONLY runs.run_dataset
    ADD CONSTRAINT run_dataset_run_id_fkey FOREIGN KEY (run_id) REFERENCES runs.run(id) ON DELETE CASCADE;

ALTER TABLE ONLY runs.run_dataset
    ADD CONSTRAINT run_dataset_sha256_fkey FOREIGN KEY (sha256) REFERENCES runs.dataset(sha256) ON DELETE CASCADE;

ALTER TABLE ONLY runs.run_source
    ADD CONSTRAINT run_source_run_id_fkey FOREIGN KEY (run_id) REFERENCES runs.run(id) ON DELETE CASCADE;

ALTER TABLE ONLY runs.study
    ADD CONSTRAINT study_run_id_fkey FOREIGN KEY (run_id) REFERENCES runs.run(id) ON DELETE CASCADE;

