/** LIR-Net, a convolutional network over spectrograms. */
@NullMarked
package io.kinestream.models.methods.intent.lirnet;

import org.jspecify.annotations.NullMarked;
