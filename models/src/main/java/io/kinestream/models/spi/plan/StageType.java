package io.kinestream.models.spi.plan;

import java.util.function.Function;

/**
 * A value of {@code type} in a recipe.
 *
 * @param planner reads every setting that the type has; any other is then refused
 */
public record StageType(Role role, String name, Function<Settings, StagePlan> planner) {}
