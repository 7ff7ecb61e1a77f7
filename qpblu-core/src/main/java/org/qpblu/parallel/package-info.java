/** Running independent tasks on several threads. */
@NullMarked
package org.qpblu.parallel;

import org.jspecify.annotations.NullMarked;
