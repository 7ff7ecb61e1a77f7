/** One solve, from its start to its verdict. */
@NullMarked
package org.qpblu.solve;

import org.jspecify.annotations.NullMarked;
