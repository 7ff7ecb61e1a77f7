/** The inertia-controlling active-set method. */
@NullMarked
package org.qpblu.activeset;

import org.jspecify.annotations.NullMarked;
