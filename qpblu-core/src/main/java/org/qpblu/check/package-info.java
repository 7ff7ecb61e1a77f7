/**
 * What may be claimed. The checks read only the caller's own data and the answer, so no fault in the scaling or in the
 * factors can make a wrong answer pass, and no earlier solve can change a verdict.
 */
@NullMarked
package org.qpblu.check;

import org.jspecify.annotations.NullMarked;
