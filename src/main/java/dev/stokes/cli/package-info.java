/** Internal: the command line. Its flags and output are promised, and its classes are not. */
@Internal
package dev.stokes.cli;

import dev.stokes.Internal;
