/** The default recipe's front end: features at several time scales. */
@NullMarked
package io.kinestream.models.methods.multiscale;

import org.jspecify.annotations.NullMarked;
