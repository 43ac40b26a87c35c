package io.kinestream.models.measure;

import io.kinestream.models.signal.Schema;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A measure's declaration. An activity has all of its columns or none, so a released measure keeps
 * its columns, and a new column comes in a new measure.
 *
 * @param name what its state is stored under
 * @param forModel makes the measure for a model, or gives null if the model's channels do not allow
 *     it
 */
public record MeasureType(
    String name, List<Column> columns, Function<Schema, @Nullable Measure> forModel) {}
