/** A study's recordings as tables of days, hours, minutes and bouts, and one page. */
@NullMarked
package io.kinestream.study;

import org.jspecify.annotations.NullMarked;
