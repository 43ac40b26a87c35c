package io.kinestream.models.spi.plan;

import java.util.List;

/** The stage types and the built-in recipes of some related methods. */
public record Family(List<StageType> types, List<String> recipes) {}
