package io.kinestream.datasets.samples;

import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.reading.FileTrouble;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One sensor's unlabelled files, which follow each other. A study outlives a fault in any. */
record ChainedRecording(List<TableRecording> files, Reading reading) implements FileRecording {
  @Override
  public StreamId stream() {
    return files.get(0).stream();
  }

  @Override
  public Optional<Source> source() {
    return files.get(0).source();
  }

  @Override
  public String device() {
    return files.get(0).device();
  }

  @Override
  public Optional<ZoneId> zone() {
    return files.get(0).zone();
  }

  @Override
  public Cursor open() {
    return new Pass();
  }

  private final class Pass implements Cursor {
    private @Nullable Cursor cursor;
    private int done;
    private boolean gave;

    @Override
    public @Nullable Packet next() {
      for (; done < files.size(); done++) {
        Packet packet = nextOf(files.get(done));
        if (packet != null) {
          gave = true;
          return packet;
        }
        close();
        gave = false;
      }
      return null;
    }

    private @Nullable Packet nextOf(TableRecording file) {
      try {
        cursor = cursor == null ? file.open() : cursor;
        return cursor.next();
      } catch (InputException e) {
        if (!reading.options.skipUnreadable || files.size() == 1) {
          throw e;
        }
        reading.trouble(
            file.source().orElseThrow(),
            stream().subject(),
            gave ? FileTrouble.Kind.DAMAGED : FileTrouble.Kind.UNREAD,
            e.getMessage() + (gave ? " The rest of this file was left out." : ""));
        return null;
      }
    }

    @Override
    public double shareRead() {
      return (double) done / files.size();
    }

    @Override
    public LabelTrack labels() {
      return LabelTrack.NONE;
    }

    @Override
    public void close() {
      if (cursor != null) {
        cursor.close();
        cursor = null;
      }
    }
  }
}
