/** Calls a kernel, and stands in for it where it fails. */
@NullMarked
package org.qpblu.factor;

import org.jspecify.annotations.NullMarked;
