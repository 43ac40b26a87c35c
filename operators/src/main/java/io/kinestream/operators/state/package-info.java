/** Versioned serializers for records and state. It is internal, and may change in any release. */
@NullMarked
package io.kinestream.operators.state;

import org.jspecify.annotations.NullMarked;
