-- Flink SQL tables over Kinestream's topics; the JSON Schemas describe the fields.
-- Change the brokers' address, and the topics' prefix if yours differs.
-- No table has a watermark, because each stream has its own clock.

CREATE TABLE activities (
  `subject` STRING,
  `session` STRING,
  `model` STRING,
  `time_us` BIGINT,
  `activity` STRING,
  `unit` STRING,
  `quality` ARRAY<STRING>,
  `probabilities` MAP<STRING, DOUBLE>,
  `confidence` DOUBLE,
  `steps` INT,
  `cadence_spm` DOUBLE,
  `enmo_mg` DOUBLE,
  `motionless` BOOLEAN,
  `time` AS TO_TIMESTAMP_LTZ(time_us / 1000, 3)
) WITH (
  'connector' = 'kafka',
  'topic' = 'kinestream.activities',
  'properties.bootstrap.servers' = '127.0.0.1:9092',
  'properties.isolation.level' = 'read_committed',
  'scan.startup.mode' = 'earliest-offset',
  'format' = 'json',
  'json.ignore-parse-errors' = 'true'
);

CREATE TABLE transitions (
  `subject` STRING,
  `session` STRING,
  `model` STRING,
  `time_us` BIGINT,
  `from` STRING,
  `to` STRING,
  `onset_us` BIGINT,
  `confidence` DOUBLE,
  `time` AS TO_TIMESTAMP_LTZ(time_us / 1000, 3)
) WITH (
  'connector' = 'kafka',
  'topic' = 'kinestream.transitions',
  'properties.bootstrap.servers' = '127.0.0.1:9092',
  'properties.isolation.level' = 'read_committed',
  'scan.startup.mode' = 'earliest-offset',
  'format' = 'json',
  'json.ignore-parse-errors' = 'true'
);

CREATE TABLE intents (
  `subject` STRING,
  `session` STRING,
  `model` STRING,
  `time_us` BIGINT,
  `event` STRING,
  `side` STRING,
  `horizon` STRING,
  `activity` STRING,
  `confidence` DOUBLE,
  `time` AS TO_TIMESTAMP_LTZ(time_us / 1000, 3)
) WITH (
  'connector' = 'kafka',
  'topic' = 'kinestream.intents',
  'properties.bootstrap.servers' = '127.0.0.1:9092',
  'properties.isolation.level' = 'read_committed',
  'scan.startup.mode' = 'earliest-offset',
  'format' = 'json',
  'json.ignore-parse-errors' = 'true'
);

CREATE TABLE alerts (
  `subject` STRING,
  `session` STRING,
  `model` STRING,
  `time_us` BIGINT,
  `id` STRING,
  `kind` STRING,
  `state` STRING,
  `onset_us` BIGINT,
  `delayed` BOOLEAN,
  `cleared_by` STRING,
  `evidence` MAP<STRING, DOUBLE>,
  `signal` ROW<start_us BIGINT, rate_hz INT, x ARRAY<DOUBLE>, y ARRAY<DOUBLE>, z ARRAY<DOUBLE>>,
  `confidence` DOUBLE,
  `time` AS TO_TIMESTAMP_LTZ(time_us / 1000, 3)
) WITH (
  'connector' = 'kafka',
  'topic' = 'kinestream.alerts',
  'properties.bootstrap.servers' = '127.0.0.1:9092',
  'properties.isolation.level' = 'read_committed',
  'scan.startup.mode' = 'earliest-offset',
  'format' = 'json',
  'json.ignore-parse-errors' = 'true'
);

CREATE TABLE bouts (
  `subject` STRING,
  `session` STRING,
  `model` STRING,
  `time_us` BIGINT,
  `activity` STRING,
  `start_us` BIGINT,
  `end_us` BIGINT,
  `duration_s` DOUBLE,
  `mean_confidence` DOUBLE,
  `next` STRING,
  `set_back` BOOLEAN,
  `steps` BIGINT,
  `not_worn_s` DOUBLE,
  `start_time` AS TO_TIMESTAMP_LTZ(start_us / 1000, 3),
  record_offset BIGINT METADATA FROM 'offset' VIRTUAL
) WITH (
  'connector' = 'kafka',
  'topic' = 'kinestream.bouts',
  'properties.bootstrap.servers' = '127.0.0.1:9092',
  'properties.isolation.level' = 'read_committed',
  'scan.startup.mode' = 'earliest-offset',
  'format' = 'json',
  'json.ignore-parse-errors' = 'true'
);

CREATE TABLE summaries (
  `subject` STRING,
  `period` STRING,
  `zone` STRING,
  `local_start` STRING,
  `start_us` BIGINT,
  `end_us` BIGINT,
  `revision` INT,
  `activity_s` MAP<STRING, DOUBLE>,
  `no_data_s` DOUBLE,
  `overlap_s` DOUBLE,
  `seen_twice_s` DOUBLE,
  `transitions` BIGINT,
  `transition_counts` ARRAY<ROW<`from` STRING, `to` STRING, `count` BIGINT>>,
  `models` ARRAY<STRING>,
  `steps` BIGINT,
  `cadence_spm` DOUBLE,
  `enmo_mg` DOUBLE,
  `not_worn_s` DOUBLE,
  `worn_activity_s` MAP<STRING, DOUBLE>,
  `unmeasured_s` DOUBLE,
  `cut_points` STRING,
  `band_inactive_s` DOUBLE,
  `band_light_s` DOUBLE,
  `band_moderate_s` DOUBLE,
  `band_vigorous_s` DOUBLE,
  `mvpa_s` DOUBLE,
  `peak_1min_spm` BIGINT,
  `peak_30min_spm` DOUBLE,
  `longest_rest_s` DOUBLE,
  `walks_under_1min` BIGINT,
  `walks_1_5min` BIGINT,
  `walks_5_10min` BIGINT,
  `walks_from_10min` BIGINT,
  `walks_under_1min_s` DOUBLE,
  `walks_1_5min_s` DOUBLE,
  `walks_5_10min_s` DOUBLE,
  `walks_from_10min_s` DOUBLE,
  record_offset BIGINT METADATA FROM 'offset' VIRTUAL
) WITH (
  'connector' = 'kafka',
  'topic' = 'kinestream.summaries',
  'properties.bootstrap.servers' = '127.0.0.1:9092',
  'properties.isolation.level' = 'read_committed',
  'scan.startup.mode' = 'earliest-offset',
  'format' = 'json',
  'json.ignore-parse-errors' = 'true'
);

CREATE TABLE rejected (
  `reason` STRING,
  `detail` STRING,
  `subject` STRING,
  `topic` STRING,
  `partition` INT,
  `offset` BIGINT,
  `payload` STRING,
  `payload_encoding` STRING,
  `payload_bytes` INT
) WITH (
  'connector' = 'kafka',
  'topic' = 'kinestream.rejected',
  'properties.bootstrap.servers' = '127.0.0.1:9092',
  'properties.isolation.level' = 'read_committed',
  'scan.startup.mode' = 'earliest-offset',
  'format' = 'json',
  'json.ignore-parse-errors' = 'true'
);
-- The parts of bouts, without those that a summary job with no state has written again.
CREATE VIEW bout_parts AS
SELECT * FROM bouts AS part
WHERE NOT EXISTS (
  SELECT 1 FROM bouts AS other
  WHERE other.subject = part.subject AND other.`session` = part.`session`
    AND COALESCE(other.set_back, FALSE) = COALESCE(part.set_back, FALSE)
    AND other.start_us <= part.start_us AND other.end_us >= part.end_us
    AND other.record_offset > part.record_offset);
-- The parts that go on from no other.
CREATE VIEW bout_starts AS
SELECT subject, `session`, activity, set_back, start_us FROM bout_parts AS part
WHERE NOT EXISTS (
  SELECT 1 FROM bout_parts AS other
  WHERE other.subject = part.subject AND other.`session` = part.`session`
    AND other.activity = part.activity AND other.start_us < part.start_us
    AND COALESCE(other.`next`, other.activity) = other.activity
    AND part.start_us - other.end_us BETWEEN 0 AND 2000000);
-- Each session's bouts, with the parts that meet made one.
CREATE VIEW whole_bouts AS
SELECT
  subject,
  `session`,
  activity,
  whole_start_us AS start_us,
  MAX(end_us) AS end_us,
  (MAX(end_us) - whole_start_us) / 1e6 AS duration_s,
  SUM(`mean_confidence` * (duration_s + 1e-6)) / SUM(duration_s + 1e-6) AS `mean_confidence`,
  SUM(`steps`) AS `steps`,
  SUM(`not_worn_s`) AS `not_worn_s`
FROM (
  SELECT
    part.*,
    opening.start_us AS whole_start_us,
    ROW_NUMBER() OVER (
      PARTITION BY part.subject, part.record_offset ORDER BY opening.start_us DESC) AS nearest
  FROM bout_parts AS part JOIN bout_starts AS opening
    ON opening.subject = part.subject AND opening.`session` = part.`session`
    AND COALESCE(opening.set_back, FALSE) = COALESCE(part.set_back, FALSE)
    AND opening.activity = part.activity AND opening.start_us <= part.start_us)
WHERE nearest = 1
GROUP BY subject, `session`, activity, whole_start_us;

-- The summary that holds for each subject and period: the last one written.
CREATE VIEW latest_summaries AS
SELECT
  `subject`,
  `period`,
  `zone`,
  `local_start`,
  `start_us`,
  `end_us`,
  `revision`,
  `activity_s`,
  `no_data_s`,
  `overlap_s`,
  `seen_twice_s`,
  `transitions`,
  `transition_counts`,
  `models`,
  `steps`,
  `cadence_spm`,
  `enmo_mg`,
  `not_worn_s`,
  `worn_activity_s`,
  `unmeasured_s`,
  `cut_points`,
  `band_inactive_s`,
  `band_light_s`,
  `band_moderate_s`,
  `band_vigorous_s`,
  `mvpa_s`,
  `peak_1min_spm`,
  `peak_30min_spm`,
  `longest_rest_s`,
  `walks_under_1min`,
  `walks_1_5min`,
  `walks_5_10min`,
  `walks_from_10min`,
  `walks_under_1min_s`,
  `walks_1_5min_s`,
  `walks_5_10min_s`,
  `walks_from_10min_s`
FROM (
  SELECT *, ROW_NUMBER() OVER (
    PARTITION BY subject, `period`, `zone`, start_us ORDER BY record_offset DESC) AS newest
  FROM summaries)
WHERE newest = 1;
