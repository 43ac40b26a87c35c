package io.kinestream.gateway.topics;

import io.kinestream.gateway.access.ByteLimit;

/** Everything that the gateway has open on Kafka, and the limit on what each device adds to it. */
public record GatewayStore(
    TopicWriter writer,
    DeviceRegister register,
    NewestActivities activities,
    BrokerProbe probe,
    ByteLimit bytes) {}
