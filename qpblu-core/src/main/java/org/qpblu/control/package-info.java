/** The options, tolerances, limits and counts of a solve. */
@NullMarked
package org.qpblu.control;

import org.jspecify.annotations.NullMarked;
