package io.kinestream.models.methods.common.network;

import java.util.List;

/** Feature vectors, each with its class. */
public record LabelledWindows(List<float[]> windows, List<Integer> classes) {}
