package io.kinestream.models.epochs;

import java.util.List;
import java.util.Locale;

/** A figure of a period that studies publish. Its name is part of the stored formats. */
public enum StudyMeasure {
  BAND_INACTIVE_S("Inactive", "The seconds worn in epochs of 5 s below the light cut point."),
  BAND_LIGHT_S("Light", "The same from the light cut point up to the moderate one."),
  BAND_MODERATE_S("Moderate", "The same from the moderate cut point up to the vigorous one."),
  BAND_VIGOROUS_S("Vigorous", "The same from the vigorous cut point on."),
  MVPA_S("MVPA", "The moderate and the vigorous seconds, in bouts of any length."),
  PEAK_1MIN_SPM("Peak 1 min", "A day's most steps in a clock minute, if it has a whole minute."),
  PEAK_30MIN_SPM(
      "Peak 30 min", "The mean of a day's 30 highest minutes of steps, if it has 30 whole ones."),
  LONGEST_REST_S("Longest rest", "A day's longest unbroken run of inactive epochs, in seconds."),
  WALKS_UNDER_1MIN("Walks under 1 min", "A day's walking bouts of under a minute."),
  WALKS_1_5MIN("Walks of 1–5 min", "A day's walking bouts of 1 to under 5 minutes."),
  WALKS_5_10MIN("Walks of 5–10 min", "A day's walking bouts of 5 to under 10 minutes."),
  WALKS_FROM_10MIN("Walks from 10 min", "A day's walking bouts of 10 minutes or more."),
  WALKS_UNDER_1MIN_S("In walks under 1 min", "The seconds of walks_under_1min, with their pauses."),
  WALKS_1_5MIN_S("In walks of 1–5 min", "The seconds of walks_1_5min, with their pauses."),
  WALKS_5_10MIN_S("In walks of 5–10 min", "The seconds of walks_5_10min, with their pauses."),
  WALKS_FROM_10MIN_S("In walks from 10 min", "The seconds of walks_from_10min, with their pauses.");

  /** Those of every period, which add up. Only days have the others. */
  public static final List<StudyMeasure> BANDS =
      List.of(BAND_INACTIVE_S, BAND_LIGHT_S, BAND_MODERATE_S, BAND_VIGOROUS_S, MVPA_S);

  public static final List<StudyMeasure> ALL = List.of(values());

  private final String field = name().toLowerCase(Locale.ROOT);
  private final String title;
  private final String meaning;

  StudyMeasure(String title, String meaning) {
    this.title = title;
    this.meaning = meaning;
  }

  /** Its name in records and tables. */
  public String field() {
    return field;
  }

  /** Its heading on a page. */
  public String title() {
    return title;
  }

  public String meaning() {
    return meaning;
  }

  public boolean isTime() {
    return field.endsWith("_s");
  }

  public boolean isWhole() {
    return !isTime() && this != PEAK_30MIN_SPM;
  }
}
