/**
 * Which model serves which subjects of a running job, and the checks that a deployed model must
 * pass.
 */
@NullMarked
package io.kinestream.models.deployment;

import org.jspecify.annotations.NullMarked;
