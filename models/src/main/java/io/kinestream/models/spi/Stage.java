package io.kinestream.models.spi;

/** A trained part of the pipeline. It is immutable, and streams and threads share it. */
public interface Stage {}
