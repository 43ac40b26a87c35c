/** The page of a study: who wore what and when, and each person's days. */
@NullMarked
package io.kinestream.study.page;

import org.jspecify.annotations.NullMarked;
