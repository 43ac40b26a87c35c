package io.kinestream.study;

import io.kinestream.models.alerts.AlertRules;
import io.kinestream.models.epochs.CutPoints;
import java.time.Duration;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What a study chooses.
 *
 * @param zone that of everyone's days; if null, that of each person's first file, or else UTC
 * @param validWear the least wear of a valid day
 */
public record StudyRules(
    @Nullable ZoneId zone, Duration validWear, CutPoints cutPoints, AlertRules alerts) {}
