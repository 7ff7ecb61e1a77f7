/** Shortcuts for large dense problems: a growing block of a stored H, and the Gram form of least squares. */
@NullMarked
package org.qpblu.large;

import org.jspecify.annotations.NullMarked;
