/** What several methods share: sensor layouts, augmentation and the frame front end. */
@NullMarked
package io.kinestream.models.methods.common;

import org.jspecify.annotations.NullMarked;
