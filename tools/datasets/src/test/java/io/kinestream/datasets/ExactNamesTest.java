package io.kinestream.datasets;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.models.StreamId;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Apostrophes that protect a name, and those that belong to it. */
class ExactNamesTest {
  @TempDir Path folder;

  @Test
  void anApostropheThatProtectsNothingStays() throws IOException {
    String table =
        Read.table("'subject','time',acc_x,'label'", 9, i -> "'t Hooft," + i / 50.0 + ",1,'walk'");
    Read read = Read.of(Read.write(folder.resolve("a.csv"), table));
    assertThat(read.streams()).containsExactly(new StreamId("'t Hooft", "a"));
    assertThat(read.channels()).containsExactly("acc_x");
    assertThat(read.marks()).startsWith("0 'walk'");
  }

  @Test
  void aTableOfLabelsMayProtectItsNamesAsTheReportsBoutsDo() throws IOException {
    ReadOptions options = new ReadOptions();
    options.labels =
        Read.write(
            folder.resolve("bouts.csv"),
            "subject,session,activity,start_us,end_us\n\"'+4477\",\"'-a\",\"'=walk\",0,100000\n");
    String table = Read.table("subject,time,acc_x", 9, i -> "+4477," + i / 50.0 + ",1");
    assertThat(Read.of(Read.write(folder.resolve("-a.csv"), table), options).marks())
        .containsExactly("0 =walk", "100000");
  }

  @Test
  void anExactChannelIsStillSpelledAsTheModelSpellsIt() throws IOException {
    ReadOptions options = new ReadOptions();
    options.modelChannels = List.of("acc_x");
    String table = Read.table("time,'AccX (g),'battery", 9, i -> i / 50.0 + ",1,2");
    assertThat(Read.of(Read.write(folder.resolve("a.csv"), table), options).channels())
        .containsExactly("acc_x", "battery");
  }
}
