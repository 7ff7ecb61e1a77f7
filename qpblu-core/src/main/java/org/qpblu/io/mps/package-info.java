/** Reads fixed and free MPS with its quadratic extensions, and writes QPS. */
@NullMarked
package org.qpblu.io.mps;

import org.jspecify.annotations.NullMarked;
