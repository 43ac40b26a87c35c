/** The offline tools of the sequence methods: motion units, and trials of Bayesian decisions. */
@NullMarked
package io.kinestream.cli.units;

import org.jspecify.annotations.NullMarked;
