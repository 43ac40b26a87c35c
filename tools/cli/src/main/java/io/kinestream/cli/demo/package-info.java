/** The demo, which trains, streams and scores in one command. */
@NullMarked
package io.kinestream.cli.demo;

import org.jspecify.annotations.NullMarked;
