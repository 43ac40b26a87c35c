package io.kinestream.models.ledger;

import io.kinestream.models.StreamId;
import io.kinestream.models.epochs.Epochs;
import io.kinestream.models.measures.PackedTotals;
import io.kinestream.models.measures.Wear;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.Stint;
import io.kinestream.models.summary.Traits;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A subject's stints in one quarter of an hour, and the last revision of each period that starts in
 * it. No stint crosses its ends.
 */
public final class StintBlock {
  /** The version of the stored form. */
  public static final int VERSION = 1;

  public static final long LENGTH_MICROS = 15 * 60_000_000L;

  /** A block is read and written whole for each stint. A recording has 15 to some hundreds. */
  static final int MAX_STINTS = 8192;

  // The bits of a stint's stored byte, above those of its traits.
  private static final int NOT_WORN = 16;
  private static final int FILLER = 32;
  private static final int TRANSITION = 64;
  private static final int PAUSED = 128;

  /** A summary that was given out, and the checksum of its tally. */
  record Revision(int number, int checksum) {}

  private record Key(String series, int offsetMicros) {}

  final List<Stint> stints = new ArrayList<>();

  /** The time in it that was recognised again. */
  final List<Replacement.Span> replaced = new ArrayList<>();

  long changedAtMillis;
  private final String subject;
  private final long startMicros;
  private final Map<Key, Revision> revisions = new LinkedHashMap<>();

  StintBlock(String subject, long startMicros) {
    this.subject = subject;
    this.startMicros = startMicros;
  }

  /** The start of the block that holds a time. */
  static long startOf(long micros) {
    return micros - Math.floorMod(micros, LENGTH_MICROS);
  }

  public long startMicros() {
    return startMicros;
  }

  public long endMicros() {
    return startMicros + LENGTH_MICROS;
  }

  @Nullable Revision revisionOf(CalendarPeriod period) {
    return revisions.get(keyOf(period));
  }

  void revise(CalendarPeriod period, Revision revision) {
    revisions.put(keyOf(period), revision);
  }

  /** The periods that start in it and have had a summary. */
  List<CalendarPeriod> revised() {
    return revisions.keySet().stream()
        .map(key -> CalendarPeriod.of(key.series, startMicros + key.offsetMicros))
        .toList();
  }

  /** Takes a span's time from the stints, and from those that are yet to come. */
  void replace(Replacement.Span span) {
    Replacement.Span own =
        new Replacement.Span(
            span.session(),
            Math.max(startMicros, span.fromMicros()),
            Math.min(endMicros(), span.toMicros()));
    List<Stint> left =
        stints.stream()
            // A seam is filled again from what takes its place.
            .filter(stint -> !(stint.filler() && own.meets(stint)))
            .flatMap(stint -> Replacement.outside(List.of(own), stint, stint::share).stream())
            .toList();
    stints.clear();
    stints.addAll(left);
    if (!replaced.contains(own) && replaced.size() < MAX_STINTS) {
      replaced.add(own);
    }
  }

  private Key keyOf(CalendarPeriod period) {
    return new Key(period.series(), offsetOf(period.startMicros()));
  }

  private int offsetOf(long micros) {
    return Math.toIntExact(micros - startMicros);
  }

  /** Writes the stored form, which is part of the savepoint format. */
  public void write(DataOutput out) throws IOException {
    out.writeUTF(subject);
    out.writeLong(startMicros);
    out.writeLong(changedAtMillis);
    PackedTotals.writeNames(out);
    Map<String, Integer> names = new HashMap<>();
    out.writeInt(stints.size());
    for (Stint stint : stints) {
      out.writeByte(
          stint.traits().bits()
              | (stint.wear() == Wear.WORN ? 0 : NOT_WORN)
              | (stint.filler() ? FILLER : 0)
              | (stint.paused() ? PAUSED : 0)
              | (stint.previous() == null ? 0 : TRANSITION));
      writeName(stint.stream().session(), names, out);
      writeName(stint.model(), names, out);
      writeName(stint.activity(), names, out);
      out.writeInt(offsetOf(stint.startMicros()));
      out.writeInt(offsetOf(stint.endMicros()));
      if (stint.previous() != null) {
        writeName(stint.previous(), names, out);
      }
      PackedTotals.write(stint.totals(), out);
      stint.epochs().write(out, stint.startMicros());
    }
    out.writeInt(revisions.size());
    for (Map.Entry<Key, Revision> revision : revisions.entrySet()) {
      writeName(revision.getKey().series, names, out);
      out.writeInt(revision.getKey().offsetMicros);
      out.writeInt(revision.getValue().number);
      out.writeInt(revision.getValue().checksum);
    }
    out.writeInt(replaced.size());
    for (Replacement.Span span : replaced) {
      writeName(span.session(), names, out);
      out.writeLong(span.fromMicros());
      out.writeLong(span.toMicros());
    }
  }

  public static StintBlock read(DataInput in) throws IOException {
    StintBlock block = new StintBlock(in.readUTF(), in.readLong());
    block.changedAtMillis = in.readLong();
    PackedTotals totals = new PackedTotals(in);
    List<String> names = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      int bits = in.readByte();
      StreamId stream = new StreamId(block.subject, readName(names, in));
      String model = readName(names, in);
      String activity = readName(names, in);
      long from = block.startMicros + in.readInt();
      block.stints.add(
          new Stint(
              stream,
              model,
              activity,
              from,
              block.startMicros + in.readInt(),
              (bits & TRANSITION) == 0 ? null : readName(names, in),
              (bits & PAUSED) != 0,
              totals.read(in),
              Epochs.read(in, from),
              (bits & NOT_WORN) == 0 ? Wear.WORN : Wear.NOT_WORN,
              Traits.ofBits(bits),
              (bits & FILLER) != 0));
    }
    for (int left = in.readInt(); left > 0; left--) {
      block.revisions.put(
          new Key(readName(names, in), in.readInt()), new Revision(in.readInt(), in.readInt()));
    }
    for (int left = in.readInt(); left > 0; left--) {
      block.replaced.add(new Replacement.Span(readName(names, in), in.readLong(), in.readLong()));
    }
    return block;
  }

  /** A name is spelled out after its number the first time. */
  private static void writeName(String name, Map<String, Integer> names, DataOutput out)
      throws IOException {
    Integer known = names.putIfAbsent(name, names.size());
    out.writeShort(known == null ? names.size() - 1 : known);
    if (known == null) {
      out.writeUTF(name);
    }
  }

  private static String readName(List<String> names, DataInput in) throws IOException {
    int number = in.readUnsignedShort();
    if (number == names.size()) {
      names.add(in.readUTF());
    }
    return names.get(number);
  }
}
