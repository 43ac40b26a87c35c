/** The light-weight network of Mohamed and Martinez-Hernandez (2023), and its four deep rivals. */
@NullMarked
package io.kinestream.models.methods.lightann;

import org.jspecify.annotations.NullMarked;
