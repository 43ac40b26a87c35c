/** The tables of a study, and the folder that they are written to. */
@NullMarked
package io.kinestream.study.tables;

import org.jspecify.annotations.NullMarked;
