/** The inertia-controlling loop, with pricing, the ratio test and block exchanges. */
@NullMarked
package org.qpblu.activeset;

import org.jspecify.annotations.NullMarked;
