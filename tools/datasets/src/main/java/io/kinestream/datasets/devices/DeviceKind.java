package io.kinestream.datasets.devices;

import io.kinestream.datasets.source.Extensions;
import io.kinestream.datasets.source.Source;
import java.io.IOException;

/** One maker's kind of file: how it is told from others, and opened. */
public final class DeviceKind {
  /** Judges a file by its name and its first bytes, which come one to a character. */
  interface Test {
    boolean passes(Source source, String head);
  }

  /** Reads a file's header. */
  interface Opener {
    DeviceFile open(Source source) throws IOException;
  }

  final String maker;

  /** The extensions that only such files are expected to have. */
  final Extensions extensions;

  final Test test;
  final Opener opener;

  DeviceKind(String maker, Extensions extensions, Test test, Opener opener) {
    this.maker = maker;
    this.extensions = extensions;
    this.test = test;
    this.opener = opener;
  }
}
