/**
 * The sinks' transactions: committing them after a restore, and finding the records of lost ones.
 */
@NullMarked
package io.kinestream.kafka.transactions;

import org.jspecify.annotations.NullMarked;
