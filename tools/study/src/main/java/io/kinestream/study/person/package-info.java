/** What a study knows of a person: valid days, adjusted totals, and the quality of their files. */
@NullMarked
package io.kinestream.study.person;

import org.jspecify.annotations.NullMarked;
