package io.kinestream.models.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.models.Activity;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.Waves;
import io.kinestream.models.store.ReadyModel;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ProbabilitiesTest {
  @ParameterizedTest
  @EnumSource(ReadyModel.class)
  void theyAddUpToOneAndAgreeWithTheConfidenceAndChangeNothingElse(ReadyModel model) {
    Pipeline plain = Pipeline.load(model);
    List<Result> without = Waves.recognize(plain, List.of(Waves.packet("ann")));
    List<Result> with = Waves.recognize(plain.withProbabilities(), List.of(Waves.packet("ann")));

    assertThat(with).usingRecursiveComparison().ignoringFields("probabilities").isEqualTo(without);
    assertThat(without)
        .noneMatch(
            result -> result instanceof Activity activity && !activity.probabilities().isEmpty());
    assertThat(with.stream().filter(Activity.class::isInstance).map(Activity.class::cast))
        .isNotEmpty()
        .allSatisfy(
            activity -> {
              assertThat(activity.probabilities().keySet())
                  .containsExactlyElementsOf(plain.schema().labels());
              assertThat(activity.probabilities())
                  .containsEntry(activity.activity(), activity.confidence());
              assertThat(activity.probabilities().values())
                  .allMatch(probability -> probability >= 0);
              assertThat(
                      activity.probabilities().values().stream()
                          .mapToDouble(probability -> probability)
                          .sum())
                  .isCloseTo(1, within(1e-6));
              assertThat(activity.withStream(new StreamId("bo", "")).probabilities())
                  .isEqualTo(activity.probabilities());
            });
  }
}
