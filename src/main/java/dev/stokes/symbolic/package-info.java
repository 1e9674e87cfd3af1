/** Internal: scalar expressions in the coordinates, their derivatives, and compiling them. */
@Internal
package dev.stokes.symbolic;

import dev.stokes.Internal;
