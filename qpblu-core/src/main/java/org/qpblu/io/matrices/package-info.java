/** Reads Matrix Market and Rutherford-Boeing files, and the linear programs that are made of them. */
@NullMarked
package org.qpblu.io.matrices;

import org.jspecify.annotations.NullMarked;
