package io.kinestream.evaluation.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SplitTest {
  private static final Corpus CORPUS =
      Corpus.read(
          List.of(
              recording("a", "1", "sit"),
              recording("a", "2", "sit"),
              recording("b", "1", "sit"),
              recording("b", "2", "sit"),
              recording("b", "3", "sit"),
              recording("c", "1", "run")),
          Progress.SILENT);

  @Test
  void subjectFoldsTestEachSubjectOnceAndNeverTrainOnThem() {
    assertThat(folds("loso").stream().map(fold -> Fold.subjects(fold.test())))
        .containsExactly(List.of("a"), List.of("b"), List.of("c"));
    assertThat(folds("kfold:2").stream().map(fold -> Fold.subjects(fold.test())))
        .containsExactly(List.of("a", "c"), List.of("b"));
    assertThat(folds("kfold:2").stream().map(fold -> Fold.subjects(fold.training())))
        .containsExactly(List.of("b"), List.of("a", "c"));
    assertThat(folds("kfold")).hasSize(3);
  }

  @Test
  void namedSubjectsMakeOneFoldThatKnowsItsLabels() {
    Fold fold = folds("subjects:c").get(0);
    assertThat(Fold.subjects(fold.training())).containsExactly("a", "b");
    assertThat(Fold.labels(fold.training())).containsExactly("sit", "walk");
    assertThat(Fold.labels(fold.test())).containsExactly("run", "walk");
  }

  @Test
  void recordingFoldsTestOnlySubjectsWhoAreAlsoTrainedOn() {
    List<Fold> folds = folds("recordings");
    assertThat(
            folds.stream().flatMap(fold -> fold.test().stream()).map(part -> part.entry().stream()))
        .doesNotHaveDuplicates()
        .hasSize(5);
    for (Fold fold : folds) {
      assertThat(Fold.subjects(fold.training())).containsAll(Fold.subjects(fold.test()));
      assertThat(fold.training()).doesNotContainAnyElementsOf(fold.test());
    }
  }

  @Test
  void stratifiedFoldsTestEachSampleOnceAndHideItsLabelFromThatTraining() {
    List<Fold> folds = folds("stratified:5:500ms");
    for (Corpus.Entry entry : CORPUS.entries()) {
      for (long time = 0; time < 12_000_000; time += 100_000) {
        String label = entry.labels().at(time);
        List<String> tested = new ArrayList<>();
        for (Fold fold : folds) {
          assertThat(
                  List.of(labelAt(fold.training(), entry, time), labelAt(fold.test(), entry, time)))
              .containsExactlyInAnyOrder(label, "");
          tested.add(labelAt(fold.test(), entry, time));
        }
        assertThat(String.join("", tested)).isEqualTo(label);
      }
    }
    folds.forEach(
        fold -> assertThat(Fold.labels(fold.test())).containsExactly("run", "sit", "walk"));
    assertThat(Fold.digest(Split.parse("stratified:5:500ms").folds(CORPUS, 2).get(0).test()))
        .isNotEqualTo(Fold.digest(folds.get(0).test()));
  }

  @Test
  void wrongSplitsNameTheirCause() {
    Map.of(
            "random",
            "There is no split random",
            "kfold:1",
            "from 2 to 999",
            "subjects:z",
            "There is no subject",
            "subjects:a,b,c",
            "none to train on",
            "subjects",
            "as in subjects:03,08",
            "stratified:5:fast",
            "a duration",
            "stratified:5:0s",
            "at least 10ms")
        .forEach(
            (split, cause) ->
                assertThatThrownBy(() -> folds(split))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(cause));
  }

  private static List<Fold> folds(String split) {
    return Split.parse(split).folds(CORPUS, 1);
  }

  private static String labelAt(List<Fold.Part> parts, Corpus.Entry entry, long time) {
    return parts.stream()
        .filter(part -> part.entry().stream().equals(entry.stream()))
        .map(part -> part.labels().at(time))
        .findFirst()
        .orElse("");
  }

  private static Recording recording(String subject, String session, String last) {
    StreamId stream = new StreamId(subject, session);
    return Recording.of(
        stream,
        List.of(new Packet(stream, 0, 10, List.of("x"), new float[120])),
        new LabelTrack(
            List.of(
                new LabelTrack.Mark(0, "walk"),
                new LabelTrack.Mark(4_200_000, ""),
                new LabelTrack.Mark(6_000_000, last))));
  }
}
