/**
 * Reads and writes problems and working sets. The message of every {@link java.io.IOException} thrown here names the
 * file, and the line where there is one. Each format has a sub-package, which is not exported.
 */
@NullMarked
package org.qpblu.io;

import org.jspecify.annotations.NullMarked;
