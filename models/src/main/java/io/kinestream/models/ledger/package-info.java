/**
 * A subject's stints, kept for as long as late data may come, and the summaries that follow from
 * them.
 */
@NullMarked
package io.kinestream.models.ledger;

import org.jspecify.annotations.NullMarked;
