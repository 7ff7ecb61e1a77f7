/** Files as lines, fields and numbers, with the errors and warnings about them. */
@NullMarked
package org.qpblu.io.text;

import org.jspecify.annotations.NullMarked;
