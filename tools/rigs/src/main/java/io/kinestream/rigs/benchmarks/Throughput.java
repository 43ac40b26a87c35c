package io.kinestream.rigs.benchmarks;

import java.util.Map;

/**
 * How fast a job worked through a backlog.
 *
 * @param cpuMicrosPerPacket the whole process's CPU time, broker included, for a packet's samples
 * @param cpuMicrosByRole the same, by what the threads do
 * @param seconds the time measured
 * @param checkpointBytes the size of the last checkpoint
 */
public record Throughput(
    double samplesPerSecond,
    double cpuMicrosPerPacket,
    Map<String, Double> cpuMicrosByRole,
    double seconds,
    long checkpointBytes) {}
