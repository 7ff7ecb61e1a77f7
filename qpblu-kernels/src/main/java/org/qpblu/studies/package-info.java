/**
 * Kernels from the literature, and how they and some options of the production kernels compare with their papers. Each
 * class cites its paper, and each test prints its counts. Those marked * need the optional public data.
 *
 * <p>Each such kernel solves at least 20 public problems to 1e-9 with no fallback (KernelCoverageTest*), except {@code
 * ldl-blockpivot}, whose problems are generated (BlockConstraintsTest).
 *
 * <ul>
 *   <li>{@code ldl-mindegree} (MinimumDegreeKernelTest): the paper's fill, but for three figures; less fill and smaller
 *       residuals than {@code ldl}. It works entry by entry, and so is slower even so.
 *   <li>{@code ldl-blockpivot} (BlockPivotKernelTest): exactly the paper's fill. It is as slow, and refuses blocks that
 *       would fill in more than fourfold.
 *   <li>{@code ldl-saddle} (SaddleKernelTest): no delayed pivot, on generated matrices of the paper's kinds.
 *   <li>{@code pcg} and {@code pcg-implicit} (ProjectedCgPapersTest*): the paper's iterations, except in one case and
 *       where they depend on the basis.
 *   <li>{@code cg-augmented} (KrylovKernelsTest): level iterations as the regularization falls, on other problems than
 *       the paper's.
 *   <li>{@code opins} (KrylovKernelsTest): the minimum-norm solution, with the preconditioner {@code identity}.
 *   <li>{@code minres} (ControlMeshTest): level iterations on finer meshes; our multigrid does not reproduce the
 *       papers' slight fall.
 *   <li>{@code gmres} (GmresPapersTest*): ten of the thesis's twelve counts within 3 iterations, and its ranking on a
 *       control problem of our own. The approximate inverses {@code sainv} and {@code rif} can take four times its
 *       counts, for a reason that is not known.
 *   <li>Pivot reuse (ReplayTest): few searches, as in the paper, though we bound multipliers and it bounds pivots.
 *   <li>Matching (MatchedScalingTest): no delayed pivot and less fill on badly scaled matrices.
 *   <li>Block triangular form (BasisFillTest*): slightly less fill on netlib bases.
 *   <li>Implicit factors (BasisFillTest*): 0.9 to 1.8 times the paper's storage, with the pivoting that it leaves out.
 *       As there, a solve reads more than with explicit factors.
 * </ul>
 */
@NullMarked
package org.qpblu.studies;

import org.jspecify.annotations.NullMarked;
