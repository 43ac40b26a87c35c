package io.kinestream.datasets.reading;

import io.kinestream.models.spi.GaitEvent;

/** A gait event that a file lists, with the activities of the steps before and after. */
public record Trigger(GaitEvent event, String previous, String next) {}
