/** Who may use the gateway: tokens, their rates, and the certificate. */
@NullMarked
package io.kinestream.gateway.access;

import org.jspecify.annotations.NullMarked;
