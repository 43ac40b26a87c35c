package io.kinestream.gateway.topics;

/** Everything that the gateway has open on Kafka. */
public record GatewayStore(
    TopicWriter writer, Revocations revocations, NewestActivities activities, BrokerProbe probe) {}
