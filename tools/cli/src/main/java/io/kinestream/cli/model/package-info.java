/** The commands that train a model and run it in this process. */
@NullMarked
package io.kinestream.cli.model;

import org.jspecify.annotations.NullMarked;
