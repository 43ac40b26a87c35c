package io.kinestream.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A person's files make one record, wherever they were cut and however often copied. */
class JoinedFilesTest {
  @TempDir Path folder;

  @Test
  void filesThatFollowOnShowTheTimeNotWornAndOneBout() throws IOException {
    for (int part : List.of(0, 1, 2)) {
      // Named so that they are not read in order of time.
      Worn.onATable(1500).write(folder.resolve("data/" + (part + 1) % 3 + ".csv"), 1500 * part);
    }
    Reported report = Reported.of(folder.resolve("data"), "everyday");

    assertThat(report.day("not_worn_s")).isCloseTo(4500, within(1.0));
    assertThat(report.day("worn_s")).isZero();
    assertThat(report.rows("bouts"))
        .singleElement()
        .satisfies(bout -> assertThat(bout.get("not_worn_s")).isEqualTo(bout.get("duration_s")));
  }

  @Test
  void aFileAndItsCopyCountOnce() throws IOException {
    Worn worn = Worn.atTheWaist("exp01_user01");
    Reported clean = Reported.of(worn, "everyday", folder);
    worn.write(folder.resolve("data/ann.csv"), 0);
    worn.write(folder.resolve("data/ann copy.csv"), 0);
    Reported report = Reported.of(folder.resolve("data"), "everyday");

    for (String column :
        List.of("worn_s", "steps", "enmo_mg", "walking_s", "transitions", "overlap_s")) {
      assertThat(report.day(column)).as(column).isEqualTo(clean.day(column));
    }
    assertThat(report.day("seen_twice_s")).isEqualTo(clean.day("worn_s"));
    assertThat(report.rows("bouts")).hasSameSizeAs(clean.rows("bouts"));
  }
}
