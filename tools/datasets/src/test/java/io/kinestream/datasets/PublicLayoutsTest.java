package io.kinestream.datasets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kinestream.datasets.names.Subjects;
import io.kinestream.datasets.reading.Format;
import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.datasets.reading.Trigger;
import io.kinestream.models.StreamId;
import io.kinestream.models.spi.GaitEvent;
import io.kinestream.models.spi.Progress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The layouts of the public data sets, in small files written here. */
class PublicLayoutsTest {
  private static final long START = 1_700_000_000_000_000L;

  @TempDir Path folder;

  @Test
  void hapt() throws IOException {
    for (String experiment : List.of("exp01_user03", "exp02_user03")) {
      Read.write(folder.resolve("RawData/acc_" + experiment + ".txt"), "1 2 3\n".repeat(60));
      Read.write(folder.resolve("RawData/gyro_" + experiment + ".txt"), "4 5 6e-1\n".repeat(60));
    }
    Read.write(folder.resolve("RawData/labels.txt"), "1 3 5 11 20\n1 3 7 21 30\n");
    Read read = Read.of(folder);
    assertThat(read.streams())
        .containsExactly(new StreamId("s03", "exp01_user03"), new StreamId("s03", "exp02_user03"));
    assertThat(read.marks())
        .containsExactly(
            START + 200_000 + " standing", START + 400_000 + " stand_to_sit", START + 600_000 + "");
    assertThat(read.values("gyro_z")).hasSize(120).containsOnly(0.6f);
    assertThat(read.times()).isSorted().doesNotHaveDuplicates();
    assertThat(Read.of(folder.resolve("RawData/gyro_exp01_user03.txt")).marks())
        .isEqualTo(read.marks());
    Read.write(folder.resolve("RawData/gyro_exp02_user03.txt"), "4 5 6\n".repeat(59));
    assertThat(Read.refusal(folder)).contains("acc_exp02_user03.txt, line 60", "fewer rows");
  }

  @Test
  void hugadb() throws IOException {
    String text =
        "#Activity\tstanding walking \n#ActivityID\t8 1 \n#Date 01-01-10-00\nacc_rf_x\tacc_rf_y\tEMG_r\tact\n1\t2\t3\t8\n4\t5\t6\t1\n";
    Path file = Read.write(folder.resolve("HuGaDB_v2_various_04_00.txt"), text);
    Read.write(
        folder.resolve("README.txt"),
        "These files are from 2017.\nRead them with care, and cite us.\n");
    Read read = Read.of(folder);
    assertThat(read.streams()).containsExactly(new StreamId("s04", "HuGaDB_v2_various_04_00"));
    assertThat(read.channels()).containsExactly("acc_rf_x", "acc_rf_y", "EMG_r");
    assertThat(read.marks()).containsExactly(START + " standing", START + 16_949 + " walking");
    assertThat(Read.refusal(file, new ReadOptions().format(Format.ENABL3S))).contains("--format");
    assertThat(Read.refusal(Read.write(file, text + "1\t1\t1\t13\n")))
        .contains("line 7", "label codes");
  }

  @Test
  void enabl3sRawAndPost() throws IOException {
    Read.write(
        folder.resolve("AB156/Raw/AB156_Circuit_001_raw.csv"),
        "Right_Shank_Ax,Right_TA,Mode\n1,0,6\n1,0,1\n1,0,4\n");
    Read.write(folder.resolve("AB156/Features/AB156_Features_300.csv"), "a,b\n1,2\n3,4\n");
    Read.write(
        folder.resolve("AB156/Processed/AB156_Circuit_001_post.csv"),
        """
        Right_Shank_Ax,Right_TA,Mode,Right_Heel_Contact,Right_Heel_Contact_Trigger,Right_Toe_Off,Left_Heel_Contact,Left_Toe_Off
        2,0,6,1,1311,NaN,,2
        2,0,1.0,3,1341,NaN,,
        2,0,4,,,NaN,,
        """);
    Read raw = Read.of(folder);
    assertThat(raw.streams()).containsExactly(new StreamId("AB156", "AB156_Circuit_001_raw"));
    Read post = Read.of(folder, new ReadOptions().format(Format.ENABL3S_POST));
    assertThat(post.channels()).containsExactly("Right_Shank_Ax", "Right_TA");
    assertThat(post.values("Right_Shank_Ax")).containsExactly(2f, 2f, 2f);
    assertThat(post.marks())
        .isEqualTo(raw.marks())
        .containsExactly(
            START + " standing", START + 1000 + " level_walking", START + 2000 + " stair_ascent");
    assertThatThrownBy(() -> triggers(post))
        .hasMessageContainingAll("line 2", "Left_Toe_Off_Trigger");
  }

  @Test
  void enabl3sEventsComeInOrderOfTime() throws IOException {
    Read.write(
        folder.resolve("AB156_Circuit_001_post.csv"),
        """
        Right_Shank_Ax,Mode,Right_Heel_Contact,Right_Heel_Contact_Trigger,Right_Toe_Off,Left_Heel_Contact,Left_Toe_Off,Left_Toe_Off_Trigger
        2,6,1,1311,NaN,,2,1211
        2,1.0,3,1341,NaN,,,
        2,4,,,NaN,,,
        """);

    assertThat(triggers(Read.of(folder)))
        .map(Trigger::event)
        .containsExactly(
            new GaitEvent(START, true, false),
            new GaitEvent(START + 1000, false, true),
            new GaitEvent(START + 2000, true, false));
  }

  @Test
  void aSubjectOfTwoDataSetsKeepsItsTriggers() throws IOException {
    List<Path> sets = List.of(folder.resolve("one"), folder.resolve("two"));
    for (Path set : sets) {
      Read.write(
          set.resolve("AB156_Circuit_001_post.csv"),
          """
          Right_Shank_Ax,Mode,Right_Heel_Contact,Right_Heel_Contact_Trigger,Right_Toe_Off,Left_Heel_Contact,Left_Toe_Off
          2,1,2,1311,,,
          2,1,,,,,
          """);
    }
    Dataset both = Datasets.open(sets, new ReadOptions(), Progress.SILENT);

    assertThat(both.recordings())
        .hasSize(2)
        .allSatisfy(
            recording ->
                assertThat(both.triggersOf(recording))
                    .map(Trigger::event)
                    .containsExactly(new GaitEvent(START + 1000, true, false)));
  }

  @Test
  void enabl3sTriggersGiveTheModesAroundEachEvent() throws IOException {
    Read.write(
        folder.resolve("AB156_Circuit_001_post.csv"),
        """
        Right_Shank_Ax,Mode,Right_Heel_Contact,Right_Heel_Contact_Trigger,Right_Toe_Off,Left_Heel_Contact,Left_Toe_Off,Left_Toe_Off_Trigger
        2,6,3,1341.0,,,1,162
        2,1,,,,,,
        2,4,,,,,,
        """);

    assertThat(triggers(Read.of(folder)))
        .containsExactly(
            new Trigger(new GaitEvent(START, false, true), "sitting", "standing"),
            new Trigger(new GaitEvent(START + 2000, true, false), "level_walking", "stair_ascent"));
  }

  @Test
  void gaitPhasesAreLabelsOnRequestAndNeverAChannel() throws IOException {
    Path clip =
        Read.write(
            folder.resolve("AB185_trial_1.csv"), "Right_Shank_Gy,Mode,phase\n0.5,1,3\n0.6,1,4\n");
    assertThat(Read.of(clip).channels()).containsExactly("Right_Shank_Gy");
    Read phases = Read.of(clip, new ReadOptions().labelColumn("phase"));
    assertThat(phases.channels()).containsExactly("Right_Shank_Gy");
    assertThat(phases.marks()).containsExactly(START + " pre_swing", START + 4000 + " swing");
  }

  @Test
  void subjectsAreFoundAsPeopleTypeThem() {
    List<String> known = List.of("s03", "s08", "AB156", "t8", "Ann Lee");
    assertThat(Subjects.resolve(List.of("3", "S8", "156", "ann lee"), known))
        .containsExactly("s03", "s08", "AB156", "Ann Lee");
    assertThat(Subjects.resolve(List.of("03 t8"), known)).containsExactly("s03", "t8");
    assertThatThrownBy(() -> Subjects.resolve(List.of("8"), known)).hasMessageContaining("s08, t8");
    assertThatThrownBy(() -> Subjects.resolve(List.of("9"), known))
        .hasMessageContaining("AB156, Ann Lee, s03, s08, t8");
  }

  private static List<Trigger> triggers(Read read) {
    return read.dataset().triggersOf(read.dataset().recordings().get(0));
  }
}
