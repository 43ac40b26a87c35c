package io.kinestream.study.person;

import io.kinestream.models.calibration.SphereFit;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How one recording went.
 *
 * @param flagged the results that carry each quality flag
 * @param notes what its reader said
 * @param cautions how it did not suit the model, in sentences that do not name it
 * @param calibration null if the model measures nothing
 * @param losses a sentence, which names the file, for each way in which some of its time was lost
 */
public record RecordingQuality(
    String file,
    String device,
    long results,
    Map<String, Long> flagged,
    List<String> notes,
    List<String> cautions,
    @Nullable SphereFit calibration,
    List<String> losses) {}
