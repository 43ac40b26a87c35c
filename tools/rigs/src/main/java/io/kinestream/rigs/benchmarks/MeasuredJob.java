package io.kinestream.rigs.benchmarks;

import io.kinestream.jobs.RecognitionJob;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.KafkaSources;
import io.kinestream.kafka.deploy.DeploymentTopics;
import io.kinestream.kafka.transactions.KafkaSinks;
import io.kinestream.operators.Recognition;
import io.kinestream.wire.packets.PacketFormat;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** A job under measurement. It counts its activities in a Flink counter named {@link #PROGRESS}. */
public interface MeasuredJob {
  String PROGRESS = "activities";

  void addTo(StreamExecutionEnvironment env, KafkaConnection input, KafkaConnection output);

  /** The recognition job, as {@code run} builds it. */
  static MeasuredJob ours(SimulatedFleet fleet) {
    Recognition recognition = Recognition.of(fleet.modelFile().toString());
    return (env, input, output) ->
        RecognitionJob.build(
            env,
            recognition,
            KafkaSources.arrivals(
                input,
                PacketFormat.JSON,
                recognition.channels().size(),
                RecognitionJob.arrivalType()),
            KafkaSinks.results(output),
            KafkaSinks.rejections(output),
            new DeploymentTopics(input));
  }
}
