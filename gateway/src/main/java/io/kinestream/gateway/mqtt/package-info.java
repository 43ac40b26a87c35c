/** The subscription to a user's MQTT broker. */
@NullMarked
package io.kinestream.gateway.mqtt;

import org.jspecify.annotations.NullMarked;
