/**
 * Sequential Bayesian recognition of activities and, in their context, of transitions
 * (Martinez-Hernandez and others).
 */
@NullMarked
package io.kinestream.models.methods.bayes;

import org.jspecify.annotations.NullMarked;
