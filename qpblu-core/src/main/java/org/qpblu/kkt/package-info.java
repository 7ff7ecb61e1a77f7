/** K0 and its block-LU updates. */
@NullMarked
package org.qpblu.kkt;

import org.jspecify.annotations.NullMarked;
