package io.kinestream.study;

import java.util.List;
import java.util.Map;

/**
 * How one recording went.
 *
 * @param flagged the results that carry each quality flag
 * @param notes what its reader said
 * @param cautions how it did not suit the model, in sentences that do not name it
 * @param fault why the file could not be read to its end, or gave nothing; otherwise empty
 */
record RecordingQuality(
    String file,
    long results,
    Map<String, Long> flagged,
    List<String> notes,
    List<String> cautions,
    String fault) {}
