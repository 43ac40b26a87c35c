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
  `steps` BIGINT,
  `not_worn_s` DOUBLE,
  `start_time` AS TO_TIMESTAMP_LTZ(start_us / 1000, 3)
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
  `transitions` BIGINT,
  `transition_counts` ARRAY<ROW<`from` STRING, `to` STRING, `count` BIGINT>>,
  `steps` BIGINT,
  `cadence_spm` DOUBLE,
  `enmo_mg` DOUBLE,
  `not_worn_s` DOUBLE,
  `worn_activity_s` MAP<STRING, DOUBLE>,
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
  `transitions`,
  `transition_counts`,
  `steps`,
  `cadence_spm`,
  `enmo_mg`,
  `not_worn_s`,
  `worn_activity_s`
FROM (
  SELECT *, ROW_NUMBER() OVER (
    PARTITION BY subject, `period`, `zone`, start_us ORDER BY record_offset DESC) AS newest
  FROM summaries)
WHERE newest = 1;
