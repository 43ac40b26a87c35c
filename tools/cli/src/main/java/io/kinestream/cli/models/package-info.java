/** The commands that train, apply, inspect and evaluate models. */
@NullMarked
package io.kinestream.cli.models;

import org.jspecify.annotations.NullMarked;
