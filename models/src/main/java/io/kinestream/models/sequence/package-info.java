/**
 * The registry of the sequence methods: Motion Units, sliding-window HMMs and context-based Bayes.
 */
@NullMarked
package io.kinestream.models.sequence;

import org.jspecify.annotations.NullMarked;
