/** The caller's data and its scaled copy. */
@NullMarked
package org.qpblu.data;

import org.jspecify.annotations.NullMarked;
