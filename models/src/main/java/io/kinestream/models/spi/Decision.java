package io.kinestream.models.spi;

/**
 * A decoder's answer for one window.
 *
 * @param label the index of the activity
 * @param unit the motion unit, or an empty string
 * @param beliefs the probability of each activity
 */
public record Decision(
    long timeMicros, int label, double confidence, String unit, float[] beliefs) {}
