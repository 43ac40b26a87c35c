/** The default recipe's stages. Its decoder and transition recogniser serve other recipes too. */
@NullMarked
package io.kinestream.models.standard;

import org.jspecify.annotations.NullMarked;
