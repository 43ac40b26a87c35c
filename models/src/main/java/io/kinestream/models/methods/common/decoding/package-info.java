/** HMM forward decoding and transitions by belief, which any method may use. */
@NullMarked
package io.kinestream.models.methods.common.decoding;

import org.jspecify.annotations.NullMarked;
