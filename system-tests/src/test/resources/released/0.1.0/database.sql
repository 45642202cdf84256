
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

CREATE TABLE runs.batch (
    run_id uuid NOT NULL,
    variant integer NOT NULL,
    first integer NOT NULL,
    count integer NOT NULL,
    unmeasured boolean NOT NULL,
    sends integer NOT NULL,
    refusals integer NOT NULL,
    due_at_ms bigint NOT NULL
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
    awaited text,
    awaited_at timestamp with time zone,
    next_task integer DEFAULT 0 NOT NULL,
    next_first integer DEFAULT 0 NOT NULL,
    batch_size integer DEFAULT 0 NOT NULL,
    notice text DEFAULT 'OPENED'::text,
    notice_due_at_ms bigint DEFAULT 0 NOT NULL,
    created_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    finished_at timestamp with time zone,
    CONSTRAINT run_notice_check CHECK ((notice = ANY (ARRAY['OPENED'::text, 'FAILED'::text, 'CANCELLED'::text, 'DELETED'::text, 'FOUND'::text, 'SETTLED'::text]))),
    CONSTRAINT run_state_check CHECK ((state = ANY (ARRAY['queued'::text, 'running'::text, 'completed'::text, 'failed'::text, 'cancelled'::text])))
);

INSERT INTO results.band VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 0, '{95,92.91666666666667,90.58333333333333,88.41666666666667,85.08333333333333}', '{0,1.8319554050414562,2.1933093855190746,2.391588796113782,3.800916954758377}', '{95,89.55,88,86,80.275}', '{95,91.75,88.75,86,82.75}', '{95,93.5,91,88,84.5}', '{95,94,92,90,87.5}', '{95,95,94,92.45,91.9}', '{1,1,1,1,1}');
INSERT INTO results.band VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 1, '{95,92.58333333333333,91,89.33333333333333,87.33333333333333}', '{0,1.6213537179739277,2.1320071635561044,3.7979260688226177,4.355421560503297}', '{95,90,87.275,82.55,80.275}', '{95,91.75,89.75,87.25,84.75}', '{95,93,91.5,90.5,89.5}', '{95,93,92.25,92,90.25}', '{95,95,93.725,93.725,91.725}', '{1,1,1,1,1}');
INSERT INTO results.band VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 2, '{5,5.916666666666667,6.666666666666667,7.833333333333333,9.666666666666666}', '{0,2.151461800448216,3.1430539096216403,3.214550253664318,4.206776639776551}', '{5,2.55,2,2.375,2.375}', '{5,5,4.75,6,7}', '{5,6,6.5,7,10}', '{5,7,9.25,10,12.25}', '{5,9.899999999999999,10.725,12.725,15.725}', '{1,1,1,1,1}');
INSERT INTO results.band VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 3, '{5,6.083333333333333,6.666666666666667,6.833333333333333,7.416666666666667}', '{0,1.5642792899510296,1.9694638556693236,3.485902343944126,3.91868097783688}', '{5,4,3.275,1.275,3}', '{5,4.75,5.75,5.75,3.75}', '{5,6.5,7,7.5,7}', '{5,7,7.25,8.25,10.25}', '{5,8.45,9.725,11.725,13.45}', '{1,1,1,1,1}');
INSERT INTO results.band VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 4, '{0,0.20833333333333334,0.25,0.375,0.3333333333333333}', '{0,0.2574643252722186,0.26111648393354675,0.22613350843332272,0.24618298195866548}', '{0,0,0,0,0}', '{0,0,0,0.375,0}', '{0,0,0.25,0.5,0.5}', '{0,0.5,0.5,0.5,0.5}', '{0,0.5,0.5,0.5,0.5}', '{0,0.4166666666666667,0.5,0.75,0.6666666666666666}');
INSERT INTO results.band VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 5, '{190,185.5,181.58333333333334,177.75,172.41666666666666}', '{0,2.9387690682262932,3.028901190901153,4.9749371855331,6.598323937779866}', '{190,180.275,177.275,171.275,163.1}', '{190,184,179.75,173.75,167.75}', '{190,186,181,177,172}', '{190,187,183.25,181.25,176}', '{190,189.725,186.725,185.725,183.175}', '{1,1,1,1,1}');
INSERT INTO results.band VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 6, '{10,12,13.333333333333334,14.666666666666666,17.083333333333332}', '{0,3.3844564489065974,4.119429204355498,6.050294257807681,7.403418538797199}', '{10,6.825,7.825,4.375,6.1}', '{10,10.75,10.75,11.75,10}', '{10,11.5,11.5,16,18}', '{10,13.25,17,17.25,21.75}', '{10,18.349999999999998,19.9,23.9,28.174999999999997}', '{1,1,1,1,1}');
INSERT INTO results.band VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 0, '{95,90.91666666666667,87.25,83.08333333333333,79.16666666666667}', '{0,2.02072594216369,3.3878123807661966,5.142661732699294,6.407855028057834}', '{95,87.55,81.825,74.65,69}', '{95,89.75,84.75,79.75,75.5}', '{95,91,88,83,80.5}', '{95,92.25,89.25,86.25,83.25}', '{95,93.725,92.45,91.175,88.45}', '{1,1,1,1,1}');
INSERT INTO results.band VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 1, '{95,90.83333333333333,88.41666666666667,84.66666666666667,80.66666666666667}', '{0,1.8504708655481243,2.6443192398846707,2.806917861068948,3.8217876191725524}', '{95,88.275,84.55,81.275,75.275}', '{95,89.75,86,82,77.5}', '{95,91,89,84.5,82}', '{95,92,90.25,86.25,84}', '{95,94.175,92.45,89.45,85}', '{1,1,1,1,1}');
INSERT INTO results.band VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 2, '{5,7.75,10,12.333333333333334,13.583333333333334}', '{0,2.527125567985025,4.242640687119285,5.58135423992378,6.4871668186761875}', '{5,4,3.825,3.825,4.275}', '{5,6,7,8.5,9.5}', '{5,8,9.5,12.5,13}', '{5,9.25,12.5,17,18.25}', '{5,11.725,17.174999999999997,20.174999999999997,22.725}', '{1,1,1,1,1}');
INSERT INTO results.band VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 3, '{5,7.75,8.166666666666666,9.833333333333334,12.25}', '{0,2.3011854652449344,2.9180732539042804,3.5118845842842465,4.769696007084728}', '{5,4.275,2.55,5.275,6}', '{5,6,6.75,7,9.5}', '{5,8,9,9,12.5}', '{5,9.25,10.25,12,14}', '{5,11.45,11,16.174999999999997,20.725}', '{1,1,1,1,1}');
INSERT INTO results.band VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 4, '{0,0.4166666666666667,0.375,0.4166666666666667,0.4166666666666667}', '{0,0.19462473604038075,0.22613350843332272,0.19462473604038075,0.19462473604038075}', '{0,0,0,0,0}', '{0,0.5,0.375,0.5,0.5}', '{0,0.5,0.5,0.5,0.5}', '{0,0.5,0.5,0.5,0.5}', '{0,0.5,0.5,0.5,0.5}', '{0,0.8333333333333334,0.75,0.8333333333333334,0.8333333333333334}');
INSERT INTO results.band VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 5, '{190,181.75,175.66666666666666,167.75,159.83333333333334}', '{0,3.360871099202489,4.942088872556059,7.059809423129572,9.72189032622522}', '{190,177.275,169.275,156.375,145}', '{190,178.75,171.75,163.25,152.75}', '{190,182.5,174.5,167.5,161.5}', '{190,184,179.5,173.25,166}', '{190,187.175,183.45,177.725,172.725}', '{1,1,1,1,1}');
INSERT INTO results.band VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 6, '{10,15.5,18.166666666666668,22.166666666666668,25.833333333333332}', '{0,4.011347540529129,6.3365223231292385,8.310271118357456,10.768922739517494}', '{10,9.275,10,9.55,10.275}', '{10,13.75,12.25,18,20.25}', '{10,14.5,18.5,20.5,24.5}', '{10,18.5,23.25,28.25,31.75}', '{10,21.45,27.174999999999997,35,43.45}', '{1,1,1,1,1}');

INSERT INTO results.batch VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 0, 12);
INSERT INTO results.batch VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 0, 12);

INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 0, 0, '{95,95,94,93,93}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 0, 1, '{95,95,94,90,87}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 0, 2, '{95,94,92,91,89}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 1, 0, '{95,95,93,93,91}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 1, 1, '{95,90,87,82,80}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 1, 2, '{95,95,94,94,92}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 2, 0, '{5,2,2,1,1}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 2, 1, '{5,5,4,7,9}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 2, 2, '{5,5,6,6,7}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 3, 0, '{5,4,5,2,4}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 3, 1, '{5,7,7,11,12}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 3, 2, '{5,4,4,2,3}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 4, 0, '{0,0,0,0,0}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 4, 1, '{0,0,0,0.5,0.5}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 4, 2, '{0,0,0,0,0}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 5, 0, '{190,190,187,186,184}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 5, 1, '{190,185,181,172,167}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 5, 2, '{190,189,186,185,181}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 6, 0, '{10,6,7,3,5}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 6, 1, '{10,12,11,18,21}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 6, 2, '{10,9,10,8,10}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 0, 0, '{95,94,93,92,89}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 0, 1, '{95,92,88,86,81}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 0, 2, '{95,93,91,87,84}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 1, 0, '{95,90,89,86,84}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 1, 1, '{95,91,86,84,81}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 1, 2, '{95,95,93,87,85}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 2, 0, '{5,4,3,3,4}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 2, 1, '{5,4,7,7,8}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 2, 2, '{5,6,6,9,11}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 3, 0, '{5,10,7,6,6}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 3, 1, '{5,5,10,12,14}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 3, 2, '{5,4,4,9,10}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 4, 0, '{0,0.5,0,0,0}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 4, 1, '{0,0,0.5,0.5,0.5}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 4, 2, '{0,0,0,0.5,0.5}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 5, 0, '{190,184,182,178,173}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 5, 1, '{190,183,174,170,162}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 5, 2, '{190,188,184,174,169}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 6, 0, '{10,14,10,9,10}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 6, 1, '{10,9,17,19,22}');
INSERT INTO results.course VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 6, 2, '{10,10,10,18,21}');

INSERT INTO results.flyway_schema_history VALUES (0, NULL, '<< Flyway Schema Creation >>', 'SCHEMA', '"results"', NULL, 'epiloop', '2026-12-21 16:20:34.674969', 0, true);
INSERT INTO results.flyway_schema_history VALUES (1, '1', 'results', 'SQL', 'db/results/V1__results.sql', -1718177465, 'epiloop', '2026-12-21 16:20:34.691129', 32, true);
INSERT INTO results.flyway_schema_history VALUES (2, '2', 'reports', 'SQL', 'db/results/V2__reports.sql', 900253843, 'epiloop', '2026-12-21 16:20:34.738579', 9, true);

INSERT INTO results.outcome VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 0, 0, 12, '{0.3,0.3,0.1,0.1,0.2,0.1,0.3,0.1,0.1,0.3,0.3,0.3}');
INSERT INTO results.outcome VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 1, 0, 12, '{16,33,19,38,32,31,34,26,30,21,26,25}');
INSERT INTO results.outcome VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 2, 0, 12, '{0,1,0,1,0,1,0,0,1,0,0,0}');
INSERT INTO results.outcome VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 0, 0, 12, '{0.3,0.3,0.1,0.1,0.2,0.1,0.3,0.1,0.1,0.3,0.3,0.3}');
INSERT INTO results.outcome VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 1, 0, 12, '{27,38,31,55,46,40,39,35,51,28,55,37}');
INSERT INTO results.outcome VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 2, 0, 12, '{0,1,1,1,1,1,0,1,1,0,1,1}');

INSERT INTO results.run VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 'A stored run', '{"version":1,"name":"A stored run","strata":{"age":["young","old"]},"parameters":{"beta":0.5,"trigger":12,"share":{"type":"file","path":"draws.csv#sha256=58ba17657fb67b122b821301f98bc219b924f53065390a601cc7696105dddbd5"}},"model":{"compartments":{"S.age":95,"I.age":5},"levers":{"lockdown":0},"transitions":{"infection":"S.age -> I.age @ beta * (1 - lockdown) * S.age * I / 200","recovery":"I.age -> @ share * I.age"}},"policies":[{"type":"on_off","signal":"I","on_above":"trigger","lever":"lockdown","high":0.5}],"outcomes":{"infected":"200 - final(S)","many":"peak(I) > 20"},"variants":{"usual":{},"solved":{}},"solve":{"variant":"solved","parameter":"beta","min":0,"max":2,"outcome":"infected","target":40},"compare":{"baseline":"usual"},"outputs":{"trajectories":1},"simulation":{"days":4,"replicates":12,"seed":1,"start_date":"2020-03-01","method":"exact","report_every":1}}', 'completed', NULL, '\x0a0f0a0462657461111f413bf1e6bae83f1179909e228788e73f1960e63bf88903ed3f200c', 24, 24, 871, '2026-12-21 16:20:40.19122+00', '2026-12-21 16:20:43.705+00', '2026-12-21 16:20:44.206202+00', '2026-12-21 16:20:41.127416+00');

INSERT INTO results.variant VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 0, 'usual', 12, '{0,1,2,3,4}', '{S.young,S.old,I.young,I.old,lockdown,S,I}', '{lockdown}', '{share,infected,many}', 12);
INSERT INTO results.variant VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 1, 'solved', 12, '{0,1,2,3,4}', '{S.young,S.old,I.young,I.old,lockdown,S,I}', '{lockdown}', '{share,infected,many}', 12);

INSERT INTO runs.dataset VALUES ('58ba17657fb67b122b821301f98bc219b924f53065390a601cc7696105dddbd5', '\x73686172650a302e310a302e320a302e330a', '2026-12-21 16:20:39.204674+00');

INSERT INTO runs.flyway_schema_history VALUES (0, NULL, '<< Flyway Schema Creation >>', 'SCHEMA', '"runs"', NULL, 'epiloop', '2026-12-21 16:20:34.364169', 0, true);
INSERT INTO runs.flyway_schema_history VALUES (1, '1', 'runs', 'SQL', 'db/runs/V1__runs.sql', 1965732735, 'epiloop', '2026-12-21 16:20:34.402245', 31, true);

INSERT INTO runs.run VALUES ('c4e1daae-afcb-4c5a-a05a-6776f954a750', 'A stored run', '{"version":1,"name":"A stored run","strata":{"age":["young","old"]},"parameters":{"beta":0.5,"trigger":12,"share":{"type":"file","path":"draws.csv#sha256=58ba17657fb67b122b821301f98bc219b924f53065390a601cc7696105dddbd5"}},"model":{"compartments":{"S.age":95,"I.age":5},"levers":{"lockdown":0},"transitions":{"infection":"S.age -> I.age @ beta * (1 - lockdown) * S.age * I / 200","recovery":"I.age -> @ share * I.age"}},"policies":[{"type":"on_off","signal":"I","on_above":"trigger","lever":"lockdown","high":0.5}],"outcomes":{"infected":"200 - final(S)","many":"peak(I) > 20"},"variants":{"usual":{},"solved":{}},"solve":{"variant":"solved","parameter":"beta","min":0,"max":2,"outcome":"infected","target":40},"compare":{"baseline":"usual"},"outputs":{"trajectories":1},"simulation":{"days":4,"replicates":12,"seed":1,"start_date":"2020-03-01","method":"exact","report_every":1}}', 'completed', NULL, 'b8ddc11e-b0cc-452a-be98-ddae9ddd2307', '\xc6c1a1fcbaed93aab115ccc6934b8a1d69ae41b2b58ebc370a06b47647cbc3e4', 1, 168, 168, 15, '', NULL, NULL, 0, 0, 0, NULL, 0, '2026-12-21 16:20:39.725534+00', '2026-12-21 16:20:44.234748+00');

ALTER TABLE ONLY results.band
    ADD CONSTRAINT band_pkey PRIMARY KEY (run_id, variant, series);

ALTER TABLE ONLY results.batch
    ADD CONSTRAINT batch_pkey PRIMARY KEY (run_id, variant, first);

ALTER TABLE ONLY results.chunk
    ADD CONSTRAINT chunk_pkey PRIMARY KEY (run_id, variant, first, index);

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

ALTER TABLE ONLY runs.dataset
    ADD CONSTRAINT dataset_pkey PRIMARY KEY (sha256);

ALTER TABLE ONLY runs.flyway_schema_history
    ADD CONSTRAINT flyway_schema_history_pk PRIMARY KEY (installed_rank);

ALTER TABLE ONLY runs.measured
    ADD CONSTRAINT measured_pkey PRIMARY KEY (run_id, variant, outcome, first);

ALTER TABLE ONLY runs.run
    ADD CONSTRAINT run_idempotency_key_key UNIQUE (idempotency_key);

ALTER TABLE ONLY runs.run
    ADD CONSTRAINT run_pkey PRIMARY KEY (id);

CREATE INDEX flyway_schema_history_s_idx ON results.flyway_schema_history USING btree (success);

CREATE INDEX flyway_schema_history_s_idx ON runs.flyway_schema_history USING btree (success);

CREATE INDEX run_unsettled ON runs.run USING btree (created_at) WHERE ((notice IS NOT NULL) OR (state = ANY (ARRAY['queued'::text, 'running'::text])));

ALTER TABLE ONLY results.band
    ADD CONSTRAINT band_run_id_fkey FOREIGN KEY (run_id) REFERENCES results.run(id) ON DELETE CASCADE;

ALTER TABLE ONLY results.batch
    ADD CONSTRAINT batch_run_id_fkey FOREIGN KEY (run_id) REFERENCES results.run(id) ON DELETE CASCADE;

ALTER TABLE ONLY results.chunk
    ADD CONSTRAINT chunk_run_id_fkey FOREIGN KEY (run_id) REFERENCES results.run(id) ON DELETE CASCADE;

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

