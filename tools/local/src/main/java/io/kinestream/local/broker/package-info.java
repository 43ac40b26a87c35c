/** What the embedded broker needs to outlast a full disk, and to keep other accounts out. */
@NullMarked
package io.kinestream.local.broker;

import org.jspecify.annotations.NullMarked;
