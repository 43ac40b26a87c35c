package io.kinestream.datasets.formats;

import io.kinestream.models.spi.GaitEvent;

/**
 * A gait event of ENABL3S, with the modes that its trigger gives for the steps before and after.
 */
public record Trigger(GaitEvent event, String previous, String next) {}
