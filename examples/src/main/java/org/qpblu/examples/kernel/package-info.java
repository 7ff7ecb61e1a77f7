/** A kernel of a user's own. */
@NullMarked
package org.qpblu.examples.kernel;

import org.jspecify.annotations.NullMarked;
