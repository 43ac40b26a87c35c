package io.kinestream.models.runtime.align;

import io.kinestream.models.Packet;
import io.kinestream.models.Reason;
import io.kinestream.models.Refusal;
import io.kinestream.models.signal.Schema;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The channels of a model of format 1, which records no units and takes values by exact name. */
final class NamedChannels {
  private final Schema schema;
  private final Map<String, Integer> columnOf = new HashMap<>();
  private final int[] allColumns;

  NamedChannels(Schema schema) {
    this.schema = schema;
    allColumns = IntStream.range(0, schema.width()).toArray();
    Arrays.stream(allColumns)
        .forEach(column -> columnOf.put(schema.channels().get(column), column));
  }

  boolean concerns(Packet packet) {
    return !Collections.disjoint(packet.channels(), schema.channels());
  }

  void accept(AlignmentState state, Packet packet, Aligner.Output out) {
    int[] places = places(packet);
    Refusal refusal = places == allColumns ? null : checkNames(packet, places);
    if (refusal != null) {
      out.refused(refusal);
    } else {
      new Repeats(schema, state, packet.stream(), out).accept(project(packet, places));
    }
  }

  /** The model's column for each of the packet's, or -1. */
  private int[] places(Packet packet) {
    if (packet.channels().isEmpty() || packet.channels().equals(schema.channels())) {
      return allColumns;
    }
    int[] places = new int[packet.width()];
    Arrays.setAll(places, i -> columnOf.getOrDefault(packet.channels().get(i), -1));
    return places;
  }

  private @Nullable Refusal checkNames(Packet packet, int[] places) {
    BitSet seen = new BitSet();
    for (int place : places) {
      if (place >= 0) {
        if (seen.get(place)) {
          return new Refusal(
              packet,
              Reason.REPEATED_CHANNEL,
              "The channel " + schema.channels().get(place) + " is named twice.");
        }
        seen.set(place);
      }
    }
    return seen.isEmpty()
        ? new Refusal(
            packet,
            Reason.MISSING_CHANNELS,
            "The packet has none of the model's channels: "
                + String.join(", ", schema.channels())
                + ".")
        : null;
  }

  private Piece project(Packet packet, int[] places) {
    if (places == allColumns) {
      return new Piece(packet, allColumns, packet.values());
    }
    int[] columns = Arrays.stream(places).filter(place -> place >= 0).sorted().toArray();
    int rows = packet.rows();
    float[] values = new float[rows * columns.length];
    for (int from = 0; from < places.length; from++) {
      int to = Arrays.binarySearch(columns, places[from]);
      for (int row = 0; to >= 0 && row < rows; row++) {
        values[row * columns.length + to] = packet.values()[row * places.length + from];
      }
    }
    return new Piece(packet, columns, values);
  }
}
